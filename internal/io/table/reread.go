package table

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// Reread yields the rows, less their header, that a CSV Writer wrote, as it was given them.
func Reread(rows io.Reader, columns []Column, yield func([]Cell) error) error {
	reader, row := csv.NewReader(rows), make([]Cell, len(columns))
	reader.FieldsPerRecord, reader.ReuseRecord = len(columns), true
	for {
		record, err := reader.Read()
		for i := 0; err == nil && i < len(record); i++ {
			row[i], err = reread(record[i], columns[i].Kind)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := yield(row); err != nil {
			return err
		}
	}
}

func reread(text string, kind Kind) (cell Cell, err error) {
	switch {
	case !kind.numeric() && needsApostrophe(text):
		cell.Text = strings.TrimPrefix(text, "'")
	case !kind.numeric():
		cell.Text = text
	case text == "":
		cell.Number = math.NaN()
	default:
		cell.Number, err = strconv.ParseFloat(text, 64)
	}
	return cell, err
}
