package table

import (
	"fmt"
	"io"
	"unicode/utf8"
)

// NewJSONWriter starts a table as {"columns":[names],"rows":[objects]}, with a row on each line.
// The names of its columns must differ.
func NewJSONWriter(w io.Writer, columns []Column) (Writer, error) {
	if err := CheckNames(columns); err != nil {
		return nil, err
	}
	header := []byte(`{"columns":[`)
	keys := make([][]byte, len(columns)) // what precedes each value in a row, as in ,"name":
	for i, column := range columns {
		if i > 0 {
			keys[i] = []byte{','}
		}
		keys[i] = appendJSONText(keys[i], column.Name)
		header = append(header, keys[i]...)
		keys[i] = append(keys[i], ':')
	}
	header = append(header, `],"rows":[`...)
	return newTextWriter(w, columns, header, "\n]}\n", func(text []byte, row []Cell, first bool) []byte {
		if !first {
			text = append(text, ',')
		}
		text = append(text, "\n{"...)
		for i, cell := range row {
			text = append(text, keys[i]...)
			switch kind := columns[i].Kind; {
			case cell.IsMissing(kind):
				text = append(text, "null"...)
			case kind.IsNumeric():
				text = appendNumber(text, cell.Number, kind)
			default:
				text = appendJSONText(text, cell.Text)
			}
		}
		return append(text, '}')
	}), nil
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
