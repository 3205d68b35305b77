package table

import (
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
)

// textWriter writes rows as text, in order. Formatting a number can take far longer than
// computing it did, so chunks of rows are formatted concurrently.
type textWriter struct {
	out     io.Writer
	columns []Column
	format  rowFormat
	footer  string

	filling *chunk   // takes the next row
	pending []*chunk // being formatted or waiting to be written, oldest first
	started bool     // whether the first chunk has been flushed
}

// rowFormat appends a row to text. first is true for the first row of the table.
type rowFormat func(text []byte, row []Cell, first bool) []byte

// A chunk is consecutive rows, which one goroutine formats.
type chunk struct {
	cells []Cell
	text  []byte
	done  chan struct{} // closed when text is complete
}

// cellsPerChunk is the size at which a chunk is flushed.
const cellsPerChunk = 4096

func newChunk(text []byte) *chunk { return &chunk{text: text, done: make(chan struct{})} }

func newTextWriter(out io.Writer, columns []Column, header []byte, footer string, format rowFormat) *textWriter {
	return &textWriter{out: out, columns: columns, format: format, footer: footer, filling: newChunk(header)}
}

func (w *textWriter) Write(row []Cell) error {
	if err := CheckWidth(row, w.columns); err != nil {
		return err
	}
	w.filling.cells = append(w.filling.cells, row...)
	if len(w.filling.cells) < cellsPerChunk {
		return nil
	}
	return w.flush(2 * (runtime.GOMAXPROCS(0) - 1))
}

// flush starts to format the chunk that is filling, and writes the oldest chunks until at most maxPending are left.
func (w *textWriter) flush(maxPending int) error {
	c := w.filling
	first := !w.started
	formatChunk := func() {
		for row := range slices.Chunk(c.cells, max(len(w.columns), 1)) {
			c.text = w.format(c.text, row, first)
			first = false
		}
		close(c.done)
	}
	w.pending = append(w.pending, c)
	w.started = true
	w.filling = newChunk(nil)
	if maxPending == 0 {
		formatChunk()
	} else {
		go formatChunk()
	}
	for len(w.pending) > maxPending {
		oldest := w.pending[0]
		<-oldest.done
		w.pending = w.pending[1:]
		if _, err := w.out.Write(oldest.text); err != nil {
			return err
		}
		// Reuse its buffers.
		w.filling.cells = oldest.cells[:0]
		w.filling.text = oldest.text[:0]
	}
	return nil
}

func (w *textWriter) Close() error {
	if err := w.flush(0); err != nil {
		return err
	}
	_, err := io.WriteString(w.out, w.footer)
	return err
}

// appendNumber appends the shortest text that reads back as the finite number x.
func appendNumber(text []byte, x float64, kind Kind) []byte {
	size := math.Abs(x)
	switch {
	case size < 1e15 && x == math.Trunc(x): // faster, and turns -0 into 0
		return strconv.AppendInt(text, int64(x), 10)
	case kind == Integer, size >= 1e-5 && size < 1e15:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'e', -1, 64)
}
