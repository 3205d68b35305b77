package table

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// NewCSVWriter starts a table as CSV. The names of its columns must differ.
// It does not use encoding/csv, which would need a string to be allocated for every number.
func NewCSVWriter(w io.Writer, columns []Column) (Writer, error) {
	if err := CheckNames(columns); err != nil {
		return nil, err
	}
	textColumns := make([]Column, len(columns))
	names := make([]Cell, len(columns))
	for i, column := range columns {
		textColumns[i].Kind = Text
		names[i].Text = column.Name
	}
	header := appendCSVRow(nil, names, textColumns)
	return newTextWriter(w, columns, header, "", func(text []byte, row []Cell, _ bool) []byte {
		return appendCSVRow(text, row, columns)
	}), nil
}

func appendCSVRow(text []byte, row []Cell, columns []Column) []byte {
	start := len(text)
	for i, cell := range row {
		if i > 0 {
			text = append(text, ',')
		}
		switch kind := columns[i].Kind; {
		case cell.IsMissing(kind):
		case kind.IsNumeric():
			text = appendNumber(text, cell.Number, kind)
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

// needsApostrophe reports whether text must be escaped with an apostrophe, to keep a spreadsheet from evaluating it.
// A formula that starts with apostrophes gets one more, so that Reread can always remove exactly one.
func needsApostrophe(text string) bool { return isFormula(strings.TrimLeft(text, "'")) }

// isFormula reports whether a spreadsheet would evaluate text. A signed number is harmless.
func isFormula(text string) bool {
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

// Reread is the inverse of a CSV Writer: it parses the rows that follow the header, and passes each to yield.
// The row is reused between calls.
func Reread(rows io.Reader, columns []Column, yield func([]Cell) error) error {
	reader := csv.NewReader(rows)
	reader.FieldsPerRecord = len(columns)
	reader.ReuseRecord = true
	row := make([]Cell, len(columns))
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for i, text := range record {
			row[i], err = parseCell(text, columns[i].Kind)
			if err != nil {
				return err
			}
		}
		if err := yield(row); err != nil {
			return err
		}
	}
}

func parseCell(text string, kind Kind) (cell Cell, err error) {
	switch {
	case !kind.IsNumeric() && needsApostrophe(text):
		cell.Text = strings.TrimPrefix(text, "'")
	case !kind.IsNumeric():
		cell.Text = text
	case text == "":
		cell.Number = math.NaN()
	default:
		cell.Number, err = strconv.ParseFloat(text, 64)
	}
	return cell, err
}
