package table

import (
	"io"

	"github.com/parquet-go/parquet-go"
)

const (
	maxParquetColumns = 32767
	// cellsPerRowGroup bounds memory, since a row group is held until it is complete.
	cellsPerRowGroup = 4 << 20
)

type parquetWriter struct {
	out     *parquet.GenericWriter[any]
	columns []Column
	rows    []parquet.Row // one row, reused
}

func newParquetWriter(w io.Writer, columns []Column) (Writer, error) {
	if err := Fits(Parquet, 0, len(columns)); err != nil {
		return nil, err
	}
	root := orderedGroup{Group: parquet.Group{}}
	for _, column := range columns {
		node := parquet.Optional(parquetNode(column.Kind))
		root.Group[column.Name] = node
		root.fields = append(root.fields, parquet.Group{column.Name: node}.Fields()...)
	}
	width := max(len(columns), 1)
	out := parquet.NewGenericWriter[any](w,
		parquet.NewSchema("results", root),
		parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(int64(cellsPerRowGroup/width)),
		parquet.PageBufferSize(min(parquet.DefaultPageBufferSize, 4*cellsPerRowGroup/width)),
	)
	return &parquetWriter{out: out, columns: columns, rows: []parquet.Row{make(parquet.Row, len(columns))}}, nil
}

// orderedGroup keeps its fields in the order given, where parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func parquetNode(kind Kind) parquet.Node {
	switch kind {
	case Text:
		return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	case Date:
		// Rows may fall between midnights, and pandas reads Parquet's dates as mere objects.
		return parquet.TimestampAdjusted(parquet.Millisecond, false)
	case Integer:
		return parquet.Int(64)
	}
	return parquet.Leaf(parquet.DoubleType)
}

func (p *parquetWriter) Write(row []Cell) error {
	if err := checkWidth(row, p.columns); err != nil {
		return err
	}
	for i, cell := range row {
		value, err := parquetValue(cell, p.columns[i].Kind)
		if err != nil {
			return err
		}
		defined := 1
		if value.IsNull() {
			defined = 0
		}
		p.rows[0][i] = value.Level(0, defined, i)
	}
	_, err := p.out.WriteRows(p.rows)
	return err
}

func parquetValue(cell Cell, kind Kind) (parquet.Value, error) {
	switch {
	case cell.missing(kind):
		return parquet.NullValue(), nil
	case kind == Text:
		return parquet.ByteArrayValue([]byte(cell.Text)), nil
	case kind == Date:
		date, err := cell.date()
		return parquet.Int64Value(date.UnixMilli()), err
	case kind == Integer:
		return parquet.Int64Value(int64(cell.Number)), nil
	}
	return parquet.DoubleValue(cell.Number + 0), nil // adding 0 turns -0 into 0
}

func (p *parquetWriter) Close() error { return p.out.Close() }
