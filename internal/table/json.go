package table

import (
	"bufio"
	"fmt"
	"io"
	"unicode/utf8"
)

// jsonWriter streams {"columns":[names],"rows":[objects]}, a row to a line.
type jsonWriter struct {
	out     *bufio.Writer
	columns []Column
	keys    [][]byte
	line    []byte
	started bool
}

func newJSONWriter(w io.Writer, columns []Column) (Writer, error) {
	j := &jsonWriter{out: bufio.NewWriterSize(w, bufferSize), columns: columns}
	head := []byte(`{"columns":[`)
	for i, column := range columns {
		var name []byte
		if i > 0 {
			name = append(name, ',')
		}
		name = appendJSONText(name, column.Name)
		head = append(head, name...)
		j.keys = append(j.keys, append(name, ':'))
	}
	_, err := j.out.Write(append(head, `],"rows":[`...))
	return j, err
}

func (j *jsonWriter) Write(row []Cell) error {
	if err := checkWidth(row, j.columns); err != nil {
		return err
	}
	line := j.line[:0]
	if j.started {
		line = append(line, ',')
	}
	line = append(line, "\n{"...)
	for i, cell := range row {
		line = append(line, j.keys[i]...)
		switch kind := j.columns[i].Kind; {
		case cell.missing(kind):
			line = append(line, "null"...)
		case kind.numeric():
			line = appendExact(line, cell.Number, kind)
		default:
			line = appendJSONText(line, cell.Text)
		}
	}
	j.line, j.started = append(line, '}'), true
	_, err := j.out.Write(j.line)
	return err
}

func (j *jsonWriter) Close() error {
	if _, err := j.out.WriteString("\n]}\n"); err != nil {
		return err
	}
	return j.out.Flush()
}

func appendJSONText(line []byte, text string) []byte {
	line = append(line, '"')
	for _, r := range text {
		switch {
		case r == '"', r == '\\':
			line = append(line, '\\', byte(r))
		case r < ' ':
			line = fmt.Appendf(line, `\u%04x`, r)
		default:
			line = utf8.AppendRune(line, r)
		}
	}
	return append(line, '"')
}
