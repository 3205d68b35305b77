package series

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A sheet turns stored cells into texts.
type sheet struct {
	shared     []string // the workbook's texts
	dateStyles []bool
	dates      func(serial string) string
	decimal    notation
}

func (b *book) rows(id string, decimal notation) (grid, error) {
	s := sheet{decimal: decimal, dates: memoized(b.date)}
	var faults [3]error
	var text string
	s.shared, faults[0] = b.sharedTexts()
	s.dateStyles, faults[1] = b.dateStyles()
	text, faults[2] = b.part(b.linked(id))
	if err := errors.Join(faults[:]...); err != nil {
		return nil, err
	}
	return s.rows(&tags{rest: text})
}

func (b *book) sharedTexts() (shared []string, err error) {
	name := b.linked("/sharedStrings")
	if name == "" {
		return nil, nil
	}
	var t tags
	for t.rest, err = b.part(name); t.next(); {
		if t.name == "si" && t.opens {
			shared = append(shared, t.content())
		}
	}
	return shared, err
}

// date writes a serial number as an ISO date, or leaves it if it is none.
func (b *book) date(serial string) string {
	const lastSerial = 2_958_465 // the end of 9999
	number, err := strconv.ParseFloat(serial, 64)
	if err != nil || !(number <= lastSerial) {
		return serial
	}
	date, err := excelize.ExcelDateToTime(number, b.Properties.From1904)
	if err != nil {
		return serial
	}
	return strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")
}

func (s *sheet) rows(t *tags) (rows grid, err error) {
	var cells []cell
	for line, total := 0, 0; t.next(); {
		switch {
		case t.name == "sheetData" && t.closes:
			return rows, nil
		case t.name == "row" && t.opens:
			cells, line = cells[:0], line+1
			t.eachAttribute(func(name, value string) {
				if number, err := strconv.Atoi(value); name == "r" && err == nil {
					line = max(line, number)
				}
			})
		case t.name == "c" && t.opens:
			if cells, err = s.appendCell(cells, t, line); err != nil {
				return nil, err
			}
		case t.name == "row" && some(cells, isFilled):
			total += len(cells)
			if total > MaxCells {
				return nil, errTooManyCells
			}
			rows = append(rows, row{cells: slices.Clone(cells), afterGap: len(rows) > 0 && rows[len(rows)-1].line() < line-1})
			cells = cells[:0]
		}
	}
	return nil, errDamaged
}

// appendCell reads a <c>, and if it holds something puts it in its column.
func (s *sheet) appendCell(cells []cell, t *tags, line int) ([]cell, error) {
	const mostColumns = 16_384
	column, style, kind := len(cells), 0, ""
	placed := false
	t.eachAttribute(func(name, value string) {
		switch name {
		case "r":
			column, placed = columnOf(value), true
		case "s":
			style, _ = strconv.Atoi(value)
		case "t":
			kind = value
		}
	})
	text, err := s.export(t.content(), kind, style)
	text = trim(text)
	if err != nil || text == "" && placed {
		return cells, err
	}
	if column < len(cells) || column >= mostColumns || line == 0 {
		return nil, errDamaged
	}
	for len(cells) < column {
		cells = append(cells, cell{line: line})
	}
	return append(cells, cell{text, line}), nil
}

// columnOf gives 27 for AB12.
func columnOf(address string) int {
	column := 0
	for i := 0; i < min(len(address), 4) && address[i] >= 'A'; i++ {
		column = 26*column + int(address[i]&31)
	}
	return column - 1
}

// export writes a stored number so that it cannot be misread, and leaves text as it is.
func (s *sheet) export(stored, kind string, style int) (string, error) {
	switch {
	case stored == "":
		return "", nil
	case kind == "s":
		i, err := strconv.Atoi(trim(stored))
		if err != nil || i < 0 || i >= len(s.shared) {
			return "", errDamaged
		}
		return s.shared[i], nil
	case kind == "b":
		return strconv.FormatBool(stored != "0"), nil
	case kind != "" && kind != "n":
		return stored, nil
	case 0 <= style && style < len(s.dateStyles) && s.dateStyles[style]:
		return s.dates(stored), nil
	case isAmbiguous(stored):
		stored += "0" // 1.204 is no thousand here
	}
	if s.decimal == decimalComma { // as the numbers that are stored as text have it
		return strings.Replace(stored, ".", ",", 1), nil
	}
	return stored, nil
}
