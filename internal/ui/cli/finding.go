package cli

import (
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/ui/chart"
)

// A finding is a command's whole answer, in each of its forms.
type finding interface {
	Record() table.Record
	Table() table.Table
	Figure() *chart.Figure
	Text() string
}

// answer sends a finding wherever it was asked for. A terminal gets that panel of its figure.
func (o *output) answer(f finding, panel int) error {
	if err := o.report(f.Record(), f.Table()); err != nil {
		return err
	}
	figure := f.Figure()
	if err := o.draw(figure); err != nil {
		return err
	}
	return o.commit(func() string { return f.Text() + o.sketch(figure, panel) })
}
