package shard

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"hash"
	"io"

	"github.com/kermack/kermack/internal/io/table"
)

type writer struct {
	rows  table.Writer
	out   io.Writer // through sum
	sum   hash.Hash
	label *Label
	count int
}

// NewWriter starts a shard. Close writes its label, which may be filled in until then.
func NewWriter(out io.Writer, columns []table.Column, label *Label) (_ table.Writer, err error) {
	label.Columns = nil // several files may share the label
	for _, c := range columns {
		label.Columns = append(label.Columns, column{c.Name, kinds[c.Kind]})
	}
	w := &writer{sum: sha256.New(), label: label}
	w.out = io.MultiWriter(out, w.sum)
	w.rows, err = table.NewCSVWriter(w.out, columns)
	return w, err
}

func (w *writer) Write(row []table.Cell) error {
	w.count++
	return w.rows.Write(row)
}

func (w *writer) Close() error {
	if err := w.rows.Close(); err != nil {
		return err
	}
	w.label.Rows = w.count
	label, err := json.Marshal(w.label)
	if err == nil {
		_, err = fmt.Fprintf(w.out, "%s%s format %d %s ", labelPrefix, w.label.Part, format, base64.RawURLEncoding.EncodeToString(label))
	}
	if err == nil {
		_, err = fmt.Fprintf(w.out, "%x\n", w.sum.Sum(nil))
	}
	return err
}
