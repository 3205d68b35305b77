package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// showProgress draws a bar on a terminal once a job has taken a while. The
// function that it returns takes the bar away.
func showProgress(done func() float64, o *output) (stop func()) {
	rowsOnScreen := !o.isText() && term.IsTerminal(int(os.Stdout.Fd()))
	if rowsOnScreen || !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	const patience, parts = 500 * time.Millisecond, 1000
	over, gone := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(gone)
		bar := progressbar.NewOptions(parts, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(true))
		for wait := patience; ; wait = patience / 5 {
			select {
			case <-over:
				if wait != patience {
					_ = bar.Clear() // a terminal that takes no bar is no reason to fail
				}
				return
			case <-time.After(wait):
				_ = bar.Set(min(int(parts*done()), parts-1))
			}
		}
	}()
	return func() {
		close(over)
		<-gone
	}
}

// A statusLine tells each change of a long wait: over the one before on a terminal, and elsewhere below it.
type statusLine struct{ shown string }

func (l *statusLine) show(status string) {
	switch {
	case status == l.shown:
	case term.IsTerminal(int(os.Stderr.Fd())):
		fmt.Fprintf(os.Stderr, "\r%-*s", len(l.shown), status)
	default:
		tell("%s", status)
	}
	l.shown = status
}

func (l *statusLine) end() {
	if l.shown != "" && term.IsTerminal(int(os.Stderr.Fd())) {
		tell("")
	}
}
