package web

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/export"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

// A viewResponse is what the page shows of a view.
type viewResponse struct {
	Drawing *drawing `json:"drawing"`
	Bars    *bars    `json:"bars"`
	SVG     []byte   `json:"svg"`
	Text    string   `json:"text"`
	Notes   []string `json:"notes"`
	Command string   `json:"command"`

	picture picture
	table   func(io.Writer, table.Format) error // nil if it has none
}

type picture interface {
	Write(io.Writer, chart.Format) error
}

// view answers with a viewResponse or, if a format is asked for, with the bytes of that file.
func (r *request) view(ctx context.Context) (any, error) {
	var v *viewResponse
	var err error
	switch r.View {
	case "curves", "rt", "phase":
		v, err = r.curves(ctx)
	case "bands":
		v, err = r.bands(ctx)
	case "diagram":
		v, err = r.diagram()
	case "sensitivity":
		v, err = r.sensitivity(ctx)
	default:
		err = fmt.Errorf("there is no view %q", r.View)
	}
	if err != nil {
		return nil, err
	}
	v.Notes = r.noteTexts()
	if r.Format == "" {
		return v, nil
	}
	return v.file(r.Format)
}

func (v *viewResponse) file(format string) ([]byte, error) {
	isPicture := slices.Contains([]chart.Format{chart.SVG, chart.PNG, chart.PDF}, chart.Format(format))
	isTable := slices.Contains([]table.Format{table.CSV, table.XLSX}, table.Format(format))
	var file bytes.Buffer
	var err error
	switch {
	case isPicture:
		err = v.picture.Write(&file, chart.Format(format))
	case isTable && v.table != nil:
		err = v.table(&file, table.Format(format))
	default:
		err = fmt.Errorf("this view cannot be had as %s", format)
	}
	return file.Bytes(), err
}

// writeTable writes so many rows, as fill emits them.
func writeTable(w io.Writer, format table.Format, columns []table.Column, rows int, fill func(emit func([]table.Cell) error) error) error {
	if err := export.Fits(format, rows, len(columns)); err != nil {
		return err
	}
	writer, err := export.NewWriter(w, format, columns)
	if err != nil {
		return err
	}
	return errors.Join(fill(writer.Write), writer.Close())
}

func wholeTable(t table.Table) func(io.Writer, table.Format) error {
	return func(w io.Writer, format table.Format) error {
		return writeTable(w, format, t.Columns, len(t.Rows), func(emit func([]table.Cell) error) (err error) {
			for _, row := range t.Rows {
				err = errors.Join(err, emit(row))
			}
			return err
		})
	}
}

func (r *request) diagram() (*viewResponse, error) {
	m, err := r.load(&r.wireSetup)
	if err != nil {
		return nil, err
	}
	diagram, err := present.Diagram(m)
	if err != nil {
		return nil, err
	}
	v := &viewResponse{picture: diagram, Text: present.DescribeText(m.Model), Command: command{"check", r.Name, "--out", "diagram.png"}.String()}
	untitled := viewResponse{picture: &chart.Diagram{Boxes: diagram.Boxes, Arrows: diagram.Arrows}} // the page has the title already
	v.SVG, err = untitled.file("svg")
	return v, err
}

func (r *request) sensitivity(ctx context.Context) (*viewResponse, error) {
	setup, err := r.setup(&r.wireSetup)
	if err != nil {
		return nil, err
	}
	result, err := r.caller().Sensitivity(ctx, service.SensitivityRequest{Setup: setup, Measure: r.Measure, By: r.By})
	if err != nil {
		return nil, err
	}
	study := result.Study
	c := r.command("sensitivity").with("--measure", r.Measure).with("--by", study.Method)
	if study.Method != "local" {
		c = c.with("--seed", fmt.Sprint(r.Seed))
		r.notes.Add(note.Infof(note.Ignored, "each parameter with a range takes values from all over it here, so its slider does nothing"))
	}
	shown := present.Sensitivity{Study: study}
	picture := shown.Bars()
	return &viewResponse{Bars: newBars(picture), Text: shown.Text(), Command: c.withOutputs().String(), picture: picture, table: wholeTable(shown.Table())}, nil
}
