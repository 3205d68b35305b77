package table

import (
	"io"
	"runtime"
	"slices"
)

// lines writes rows as text, in order. To find a number's digits can take far longer
// than it took to compute, so that is done in chunks on all cores.
type lines struct {
	out     io.Writer
	columns []Column
	format  rowFormat
	ending  string

	filling *chunk
	pending []*chunk
	started bool
}

type rowFormat func(text []byte, row []Cell, first bool) []byte

type chunk struct {
	cells []Cell
	text  []byte
	done  chan struct{}
}

const cellsInChunk = 4096

func newChunk(text []byte) *chunk { return &chunk{text: text, done: make(chan struct{})} }

func newLines(out io.Writer, columns []Column, head []byte, ending string, format rowFormat) *lines {
	return &lines{out: out, columns: columns, format: format, ending: ending, filling: newChunk(head)}
}

func (l *lines) Write(row []Cell) error {
	if err := checkWidth(row, l.columns); err != nil {
		return err
	}
	l.filling.cells = append(l.filling.cells, row...)
	if len(l.filling.cells) < cellsInChunk {
		return nil
	}
	return l.flush(2 * (runtime.GOMAXPROCS(0) - 1))
}

// flush sends off the chunk that is filling, and writes until only so many are under way.
func (l *lines) flush(left int) error {
	c, first := l.filling, !l.started
	fill := func() {
		for row := range slices.Chunk(c.cells, max(len(l.columns), 1)) {
			c.text, first = l.format(c.text, row, first), false
		}
		close(c.done)
	}
	l.pending, l.started, l.filling = append(l.pending, c), true, newChunk(nil)
	if left == 0 {
		fill()
	} else {
		go fill()
	}
	for len(l.pending) > left {
		oldest := l.pending[0]
		<-oldest.done
		l.pending = l.pending[1:]
		if _, err := l.out.Write(oldest.text); err != nil {
			return err
		}
		l.filling.cells, l.filling.text = oldest.cells[:0], oldest.text[:0]
	}
	return nil
}

func (l *lines) Close() error {
	err := l.flush(0)
	if err == nil {
		_, err = io.WriteString(l.out, l.ending)
	}
	return err
}
