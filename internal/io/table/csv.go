package table

import (
	"io"
	"strconv"
	"strings"
)

// newCSVWriter appends to one buffer; encoding/csv would need a string for every number.
func newCSVWriter(w io.Writer, columns []Column) Writer {
	header, names := make([]Column, len(columns)), make([]Cell, len(columns))
	for i, column := range columns {
		header[i].Kind, names[i].Text = Text, column.Name
	}
	return newLines(w, columns, appendCSVRow(nil, names, header), "", func(text []byte, row []Cell, _ bool) []byte {
		return appendCSVRow(text, row, columns)
	})
}

func appendCSVRow(text []byte, row []Cell, columns []Column) []byte {
	start := len(text)
	for i, cell := range row {
		if i > 0 {
			text = append(text, ',')
		}
		switch kind := columns[i].Kind; {
		case cell.missing(kind):
		case kind.numeric():
			text = appendExact(text, cell.Number, kind)
		default:
			text = appendCSVText(text, cell.Text)
		}
	}
	if len(text) == start {
		text = append(text, `""`...) // readers skip an empty line
	}
	return append(text, '\n')
}

func appendCSVText(line []byte, text string) []byte {
	// Semicolons and tabs are quoted too: where a spreadsheet splits at them, a formula could follow.
	// So is #, which a reader of shards takes for a comment.
	quoted := strings.ContainsAny(text, ",\"\n\r;\t#")
	if quoted {
		line = append(line, '"')
	}
	if needsApostrophe(text) {
		line = append(line, '\'')
	}
	for i := range len(text) {
		if text[i] == '"' {
			line = append(line, '"')
		}
		line = append(line, text[i])
	}
	if quoted {
		line = append(line, '"')
	}
	return line
}

// needsApostrophe holds also for a formula that has one already, so that the added one can always be told.
func needsApostrophe(text string) bool { return runsAsFormula(strings.TrimLeft(text, "'")) }

// runsAsFormula reports whether a spreadsheet would evaluate text. A signed number is harmless.
func runsAsFormula(text string) bool {
	if text == "" {
		return false
	}
	switch text[0] {
	case '=', '@', '\t', '\r':
		return true
	case '+', '-':
		return len(text) > 1 && !isDecimal(text)
	}
	return false
}

func isDecimal(text string) bool {
	if strings.Trim(text, "0123456789.eE+-") != "" {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// NewCSVWriter starts a table as CSV. The names of its columns must differ.
func NewCSVWriter(w io.Writer, columns []Column) (Writer, error) { return NewWriter(w, CSV, columns) }
