package table

import (
	"bytes"
	"encoding/json"
	"math"
)

// Table is a small table, held whole.
type Table struct {
	Columns []Column
	Rows    [][]Cell
}

// Numbers returns columns of numbers.
func Numbers(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// Add adds a row of strings and float64s.
func (t *Table) Add(values ...any) {
	row := make([]Cell, len(values))
	for i, value := range values {
		row[i].Text, _ = value.(string)
		row[i].Number, _ = value.(float64)
	}
	t.Rows = append(t.Rows, row)
}

// Record is a JSON object that keeps its order.
type Record []Field

// Field is a key and what encoding/json takes as its value. A float64 that is not finite is null.
type Field struct {
	Key   string
	Value any
}

// With returns the record with one more field.
func (r Record) With(key string, value any) Record {
	return append(r[:len(r):len(r)], Field{key, value})
}

// JSON writes the record as a whole file: a line for each field, and for each of those of a Record within it.
func (r Record) JSON() ([]byte, error) {
	var text bytes.Buffer
	err := r.write(&text, "\n")
	return append(text.Bytes(), '\n'), err
}

// MarshalJSON implements json.Marshaler.
func (r Record) MarshalJSON() ([]byte, error) { return r.JSON() }

func (r Record) write(text *bytes.Buffer, margin string) error {
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	text.WriteByte('{')
	for i, f := range r {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString(margin + "  " + string(appendJSONText(nil, f.Key)) + ": ")
		switch value := f.Value.(type) {
		case Record:
			if err := value.write(text, margin+"  "); err != nil {
				return err
			}
			continue
		case float64:
			if math.IsNaN(value) || math.IsInf(value, 0) {
				f.Value = nil
			}
		case []string:
			f.Value = append([]string{}, value...) // a list of nothing is not null
		}
		if err := encoder.Encode(f.Value); err != nil {
			return err
		}
		text.Truncate(text.Len() - 1) // the encoder's line end
	}
	if len(r) > 0 {
		text.WriteString(margin)
	}
	return text.WriteByte('}')
}
