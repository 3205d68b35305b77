package web

import (
	"encoding/json"
	"math"
	"strconv"
)

// A number is null in JSON unless it is finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(x)), nil }

func appendNumber(text []byte, x float64) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return append(text, "null"...)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// numbers is a list of them. An empty one is read as nil.
type numbers []float64

func (all numbers) MarshalJSON() ([]byte, error) {
	text := append(make([]byte, 0, 20*len(all)+2), '[')
	for i, x := range all {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendNumber(text, x)
	}
	return append(text, ']'), nil
}

func (all *numbers) UnmarshalJSON(text []byte) error {
	var read []*float64
	err := json.Unmarshal(text, &read)
	for _, x := range read {
		if x == nil {
			x = new(math.NaN())
		}
		*all = append(*all, *x)
	}
	return err
}
