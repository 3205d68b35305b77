package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/export"
)

// fits refuses a table that one of the files cannot hold.
func (o *output) fits(columns []table.Column, rows int) error {
	for _, f := range o.filesOf(tableFormats...) {
		if err := export.Fits(table.Format(f.format), rows, len(columns)); err != nil {
			return wrongCallf("--out %s: %w", f.path, err)
		}
	}
	return nil
}

// A place is a file or stream that takes the table.
type place struct {
	io.Writer
	format table.Format
}

func (o *output) places() (places []place) {
	for _, f := range o.filesOf(tableFormats...) {
		places = append(places, place{f, table.Format(f.format)})
	}
	if !o.isText() {
		places = append(places, place{&o.stdout, table.Format(o.format)})
	}
	return slices.DeleteFunc(places, func(p place) bool { return o.hasJSON && p.format == table.JSON })
}

// begin starts the table in all its places. Write adds its rows.
func (o *output) begin(columns []table.Column) error {
	for _, p := range o.places() {
		if err := o.start(p, columns); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) start(p place, columns []table.Column) (err error) {
	var writer table.Writer
	if o.shard != nil {
		writer, err = shard.NewWriter(p, columns, o.shard)
	} else {
		writer, err = export.NewWriter(p, p.format, columns)
	}
	if err == nil {
		o.writers = append(o.writers, writer)
	}
	return err
}

// report writes an answer that is no stream of rows: as a record where the format is JSON, and elsewhere as a table.
func (o *output) report(record table.Record, t table.Table) error {
	text, err := record.JSON()
	for _, f := range o.filesOf("json") {
		if err == nil {
			_, err = f.Write(text)
		}
	}
	o.hasJSON = true
	if err == nil && o.format == "json" {
		_, err = o.stdout.Write(text)
	}
	if err != nil {
		return err
	}
	return o.table(t)
}

// table writes a whole table.
func (o *output) table(t table.Table) error {
	if err := cmp.Or(o.fits(t.Columns, len(t.Rows)), o.begin(t.Columns)); err != nil {
		return err
	}
	for _, row := range t.Rows {
		if err := o.Write(row); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) Write(row []table.Cell) error {
	for _, w := range o.writers {
		if err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}

// Close ends the tables.
func (o *output) Close() (err error) {
	for _, w := range o.writers {
		err = errors.Join(err, w.Close())
	}
	o.writers = nil
	return err
}

// rows returns Write, made to fail once ctx ends, so that Ctrl-C stops a long table.
func (o *output) rows(ctx context.Context) func([]table.Cell) error {
	return func(row []table.Cell) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return o.Write(row)
	}
}

// joined writes a table that is held in shards. CSV is copied, which is many times faster than to read its numbers.
func (o *output) joined(ctx context.Context, whole *shard.Whole) error {
	var copies []io.Writer
	for _, p := range o.places() {
		if p.format == table.CSV {
			copies = append(copies, p)
		} else if err := o.start(p, whole.Columns); err != nil {
			return err
		}
	}
	if copies != nil {
		if err := whole.WriteCSV(ctx, io.MultiWriter(copies...)); err != nil {
			return err
		}
	}
	if o.writers == nil {
		return nil
	}
	return whole.Each(ctx, o.Write)
}
