package present

import (
	"math"
	"strings"

	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
)

// diseaseFreeRecord has the people of each state in the disease-free state, and perhaps of each cell. They are NaN if that state is in doubt.
func diseaseFreeRecord(m *model.Model, r *ngm.Report, withCells bool) table.Record {
	record := table.Record{}
	for i, state := range m.States {
		if r.DiseaseFree == nil {
			record = append(record, table.Field{Key: state.Name, Value: math.NaN()})
			continue
		}
		record = append(record, table.Field{Key: state.Name, Value: r.DiseaseFree[i].Total})
		if !withCells || len(state.Shape) == 0 {
			continue
		}
		for cell, people := range r.DiseaseFree[i].Cells {
			record = append(record, table.Field{Key: state.Shape.CellName(state.Name, cell), Value: people})
		}
	}
	return record
}

func diseaseFreeText(r *ngm.Report) string {
	var states []string
	for _, v := range r.DiseaseFree {
		if v.Total > 0 {
			states = append(states, v.State.Name+" = "+human.Round(v.Total))
		}
	}
	if states == nil {
		return ""
	}
	return "the disease-free state: " + strings.Join(states, ", ") + "\n"
}

// flatten gives the fields of a record, and of those within it, keys like strains.wild.r0.
func flatten(prefix string, record table.Record) (flat table.Record) {
	for _, field := range record {
		key := prefix + "." + field.Key
		switch value := field.Value.(type) {
		case table.Record:
			flat = append(flat, flatten(key, value)...)
		case float64:
			flat = append(flat, table.Field{Key: key, Value: value})
		}
	}
	return flat
}
