// Package parquet writes a table as an Apache Parquet file, with Snappy compression. A missing value is null.
package parquet

import (
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/kermack/kermack/internal/io/table"
)

// cellsPerRowGroup bounds memory, since a row group is held until it is complete.
const cellsPerRowGroup = 4 << 20

type writer struct {
	file    *parquet.GenericWriter[any]
	columns []table.Column
	rows    []parquet.Row // one row, reused
}

// NewWriter starts a table. Its caller, package export, checks the names of the columns and their number.
func NewWriter(out io.Writer, columns []table.Column) (table.Writer, error) {
	root := orderedGroup{Group: parquet.Group{}}
	for _, column := range columns {
		node := parquet.Optional(nodeOf(column.Kind))
		root.Group[column.Name] = node
		root.fields = append(root.fields, parquet.Group{column.Name: node}.Fields()...)
	}
	width := max(len(columns), 1)
	file := parquet.NewGenericWriter[any](out,
		parquet.NewSchema("results", root),
		parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(int64(cellsPerRowGroup/width)),
		parquet.PageBufferSize(min(parquet.DefaultPageBufferSize, 4*cellsPerRowGroup/width)),
	)
	return &writer{file: file, columns: columns, rows: []parquet.Row{make(parquet.Row, len(columns))}}, nil
}

// orderedGroup keeps its fields in the order given, where parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func nodeOf(kind table.Kind) parquet.Node {
	switch kind {
	case table.Text:
		return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	case table.Date:
		// A timestamp, since rows may fall between midnights, and pandas gives Parquet's DATE the dtype object.
		return parquet.TimestampAdjusted(parquet.Millisecond, false)
	case table.Integer:
		return parquet.Int(64)
	}
	return parquet.Leaf(parquet.DoubleType)
}

func (w *writer) Write(row []table.Cell) error {
	if err := table.CheckWidth(row, w.columns); err != nil {
		return err
	}
	for i, cell := range row {
		value, err := valueOf(cell, w.columns[i].Kind)
		if err != nil {
			return err
		}
		definitionLevel := 1 // of an optional column: 1 for a value, 0 for null
		if value.IsNull() {
			definitionLevel = 0
		}
		w.rows[0][i] = value.Level(0, definitionLevel, i)
	}
	_, err := w.file.WriteRows(w.rows)
	return err
}

func valueOf(cell table.Cell, kind table.Kind) (parquet.Value, error) {
	switch {
	case cell.IsMissing(kind):
		return parquet.NullValue(), nil
	case kind == table.Text:
		return parquet.ByteArrayValue([]byte(cell.Text)), nil
	case kind == table.Date:
		date, err := cell.ParseDate()
		return parquet.Int64Value(date.UnixMilli()), err
	case kind == table.Integer:
		return parquet.Int64Value(int64(cell.Number)), nil
	}
	return parquet.DoubleValue(cell.Number + 0), nil // adding 0 turns -0 into 0
}

func (w *writer) Close() error { return w.file.Close() }
