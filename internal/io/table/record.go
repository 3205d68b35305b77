package table

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
)

// Record is a JSON object that keeps its order.
type Record []Field

// Field is a key and what encoding/json takes as its value. A float64 that is not finite is null.
type Field struct {
	Key   string
	Value any
}

// With returns the record with one more field.
func (r Record) With(key string, value any) Record {
	return append(slices.Clip(r), Field{key, value})
}

// JSON writes the record as a whole file: a line for each field, and for each of those of a Record within it.
func (r Record) JSON() ([]byte, error) {
	var text bytes.Buffer
	err := r.write(&text, "\n")
	return append(text.Bytes(), '\n'), err
}

// MarshalJSON implements json.Marshaler.
func (r Record) MarshalJSON() ([]byte, error) { return r.JSON() }

// write appends the record to text. newline is a line break and the indentation of the closing brace.
func (r Record) write(text *bytes.Buffer, newline string) error {
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	text.WriteByte('{')
	for i, f := range r {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString(newline + "  " + string(appendJSONText(nil, f.Key)) + ": ")
		switch value := f.Value.(type) {
		case Record:
			if err := value.write(text, newline+"  "); err != nil {
				return err
			}
			continue
		case float64:
			if math.IsNaN(value) || math.IsInf(value, 0) {
				f.Value = nil
			}
		case []string:
			f.Value = append([]string{}, value...) // so that a nil slice is [] and not null
		}
		if err := encoder.Encode(f.Value); err != nil {
			return err
		}
		text.Truncate(text.Len() - 1) // drop the newline that Encode adds
	}
	if len(r) > 0 {
		text.WriteString(newline)
	}
	return text.WriteByte('}')
}
