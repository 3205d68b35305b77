package cli

import (
	"io"
	"os"

	"golang.org/x/term"

	"github.com/kermack/kermack/internal/ui/chart"
)

// A picture is a figure, a bar chart or a flow diagram.
type picture interface {
	Write(io.Writer, chart.Format) error
}

// wantsFigure reports whether a file or the terminal will show a figure.
func (o *output) wantsFigure() bool { return o.hasCharts() || o.onTerminal() }

func (o *output) draw(p picture) error {
	for _, f := range o.filesOf(chartFormats...) {
		if err := p.Write(f, chart.Format(f.format)); err != nil {
			return err
		}
	}
	return nil
}

// drawFigure draws a figure, given why it could not be made. That matters only if a file waits for it.
func (o *output) drawFigure(f *chart.Figure, figureErr error) error {
	switch {
	case !o.hasCharts():
		return nil
	case figureErr != nil:
		return figureErr
	}
	return o.draw(f)
}

// sketch draws one panel of a figure for the terminal, or nothing if there is none.
func (o *output) sketch(f *chart.Figure, panel int) string {
	const height = 18
	if f == nil || !o.onTerminal() {
		return ""
	}
	small := chart.Figure{X: f.X, Panels: f.Panels[panel:]}
	if own := small.Panels[0].X; own != nil {
		small.X = *own
	}
	return "\n" + small.Terminal(terminalWidth(), height, inColour())
}

func terminalWidth() int {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		width = 80
	}
	return min(width-1, 100)
}

func inColour() bool { return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" }
