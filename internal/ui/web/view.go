package web

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kermack/kermack/internal/epi/sensitivity"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/export"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A sight is what the page shows of a view.
type sight struct {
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

// view answers with a sight or, if a format is asked for, with the bytes of that file.
func (r *request) view(ctx context.Context) (any, error) {
	look, ok := map[string]func(context.Context) (*sight, error){
		"curves": r.curves, "rt": r.curves, "phase": r.curves, "bands": r.bands, "diagram": r.diagram, "sensitivity": r.sensitivity,
	}[r.View]
	if !ok {
		return nil, fmt.Errorf("there is no view %q", r.View)
	}
	s, err := look(ctx)
	if err != nil {
		return nil, err
	}
	s.Notes = r.notes
	if r.Format == "" {
		return s, nil
	}
	return s.file(r.Format)
}

func (s *sight) file(format string) ([]byte, error) {
	var file bytes.Buffer
	err := fmt.Errorf("this view cannot be had as %s", format)
	if slices.Contains([]chart.Format{chart.SVG, chart.PNG, chart.PDF}, chart.Format(format)) {
		err = s.picture.Write(&file, chart.Format(format))
	} else if slices.Contains([]table.Format{table.CSV, table.XLSX}, table.Format(format)) && s.table != nil {
		err = s.table(&file, table.Format(format))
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

func whole(t table.Table) func(io.Writer, table.Format) error {
	return func(w io.Writer, format table.Format) error {
		return writeTable(w, format, t.Columns, len(t.Rows), func(emit func([]table.Cell) error) (err error) {
			for _, row := range t.Rows {
				err = errors.Join(err, emit(row))
			}
			return err
		})
	}
}

func (r *request) diagram(context.Context) (*sight, error) {
	loaded, err := r.load(&r.trial)
	if err != nil {
		return nil, err
	}
	diagram, err := present.Diagram(loaded.Model)
	if err != nil {
		return nil, err
	}
	s := &sight{picture: diagram, Text: present.DescribeText(loaded.Model), Command: command{"check", r.Name, "--out", "diagram.png"}.String()}
	untitled := sight{picture: &chart.Diagram{Boxes: diagram.Boxes, Arrows: diagram.Arrows}} // the page has the title already
	s.SVG, err = untitled.file("svg")
	return s, err
}

func (r *request) sensitivity(ctx context.Context) (*sight, error) {
	job, err := r.inOneScenario()
	if err != nil {
		return nil, err
	}
	study := &sensitivity.Study{Job: job, Method: r.By}
	if study.Measure, err = job.Model.OneMeasure("the measure", r.Measure); err != nil {
		return nil, err
	}
	if err := r.ask(ctx, job, study); err != nil {
		return nil, err
	}
	r.note(study.Notes.Say(wording.Flags)...)
	c := r.command("sensitivity").with("--measure", r.Measure).with("--by", study.Method)
	if study.Method != "local" {
		c = c.with("--seed", fmt.Sprint(r.Seed))
		r.note("each parameter with a range takes values from all over it here, so its slider does nothing")
	}
	shown := present.Sensitivity{Study: study}
	picture := shown.Bars()
	return &sight{Bars: newBars(picture), Text: shown.Text(), Command: c.saving().String(), picture: picture, table: whole(shown.Table())}, nil
}
