package table

import (
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"
)

const (
	maxSheetRows    = excelize.TotalRows - 1 // below the header
	maxSheetColumns = excelize.MaxColumns
	sheetName       = "Results"
)

type xlsxWriter struct {
	out     io.Writer
	book    *excelize.File
	sheet   *excelize.StreamWriter
	columns []Column
	styles  struct{ header, day, moment int }
	values  []any
	written int // rows, the header among them
}

func newXLSXWriter(w io.Writer, columns []Column) (Writer, error) {
	if err := Fits(XLSX, 0, len(columns)); err != nil {
		return nil, err
	}
	x := &xlsxWriter{out: w, book: excelize.NewFile(), columns: columns, values: make([]any, len(columns))}
	if err := errors.Join(x.addStyles(), x.startSheet()); err != nil {
		return nil, errors.Join(err, x.book.Close())
	}
	return x, nil
}

func (x *xlsxWriter) addStyles() error {
	var errs [3]error
	x.styles.header, errs[0] = x.book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	x.styles.day, errs[1] = x.book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	x.styles.moment, errs[2] = x.book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	return errors.Join(errs[:]...)
}

func (x *xlsxWriter) startSheet() (err error) {
	if err := x.book.SetSheetName(x.book.GetSheetName(0), sheetName); err != nil {
		return err
	}
	if x.sheet, err = x.book.NewStreamWriter(sheetName); err != nil {
		return err
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := x.sheet.SetPanes(frozen); err != nil {
		return err
	}
	// Neighbours of one width are set together, because each call goes over all the earlier ones.
	first := 0
	for i, column := range x.columns {
		x.values[i] = excelize.Cell{StyleID: x.styles.header, Value: column.Name}
		width := sheetWidth(column)
		if i+1 < len(x.columns) && sheetWidth(x.columns[i+1]) == width {
			continue
		}
		if err := x.sheet.SetColWidth(first+1, i+1, float64(width)); err != nil {
			return err
		}
		first = i + 1
	}
	return x.addRow()
}

// sheetWidth leaves room for the heading and for a usual value, in characters.
func sheetWidth(column Column) int {
	usual := 14
	if !column.Kind.numeric() {
		usual = 20
	}
	return min(max(usual, uniseg.StringWidth(column.Name)+3), 60)
}

func (x *xlsxWriter) Write(row []Cell) error {
	if err := errors.Join(checkWidth(row, x.columns), Fits(XLSX, x.written, len(row))); err != nil {
		return err
	}
	for i, cell := range row {
		switch kind := x.columns[i].Kind; {
		case cell.missing(kind):
			x.values[i] = nil
		case kind.numeric():
			x.values[i] = cell.Number + 0 // adding 0 turns -0 into 0
		case kind == Date:
			x.values[i] = x.dateValue(cell)
		default:
			x.values[i] = cell.Text // stored as a string, which is never evaluated
		}
	}
	return x.addRow()
}

// dateValue gives Excel's serial number of a date, or its text before March
// 1900, where Excel's calendar ends.
func (x *xlsxWriter) dateValue(cell Cell) any {
	const unixEpoch, firstOfMarch1900, secondsPerDay = 25569, 61, 24 * 60 * 60
	date, err := cell.date()
	serial := unixEpoch + float64(date.Unix())/secondsPerDay
	switch {
	case err != nil || serial < firstOfMarch1900:
		return cell.Text
	case len(cell.Text) == len(time.DateOnly):
		return excelize.Cell{StyleID: x.styles.day, Value: serial}
	}
	return excelize.Cell{StyleID: x.styles.moment, Value: serial}
}

func (x *xlsxWriter) addRow() error {
	x.written++
	return x.sheet.SetRow("A"+strconv.Itoa(x.written), x.values)
}

func (x *xlsxWriter) Close() error {
	err := x.sheet.Flush()
	if err == nil {
		err = x.book.Write(x.out)
	}
	return errors.Join(err, x.book.Close())
}
