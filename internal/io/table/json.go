package table

import (
	"fmt"
	"io"
	"unicode/utf8"
)

// newJSONWriter streams {"columns":[names],"rows":[objects]}, a row to a line.
func newJSONWriter(w io.Writer, columns []Column) Writer {
	head, keys := []byte(`{"columns":[`), make([][]byte, len(columns))
	for i, column := range columns {
		if i > 0 {
			keys[i] = []byte{','}
		}
		keys[i] = appendJSONText(keys[i], column.Name)
		head, keys[i] = append(head, keys[i]...), append(keys[i], ':')
	}
	return newLines(w, columns, append(head, `],"rows":[`...), "\n]}\n", func(text []byte, row []Cell, first bool) []byte {
		if !first {
			text = append(text, ',')
		}
		text = append(text, "\n{"...)
		for i, cell := range row {
			text = append(text, keys[i]...)
			switch kind := columns[i].Kind; {
			case cell.missing(kind):
				text = append(text, "null"...)
			case kind.numeric():
				text = appendExact(text, cell.Number, kind)
			default:
				text = appendJSONText(text, cell.Text)
			}
		}
		return append(text, '}')
	})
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
