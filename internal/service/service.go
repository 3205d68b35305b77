// Package service has one call for each thing that a user can ask: a request goes in, and a result
// comes out with its notes. The command line, the explorer and the Go API call nothing below it, so
// they cannot drift apart. Every default is in defaults.go, and only this package turns a request into a batch.Job.
//
// In a request, a nil pointer or an empty text or list is an option that was not given. Texts are in the
// model's own language, so that a time may be a date and a value may be arithmetic.
//
// An error of the kind note.Usage blames the request. The options are checked in a fixed order, so the same
// request always gets the same error.
package service

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// A Caller is one of the interfaces, as the service sees it. The requests are its methods.
type Caller struct {
	// Wording names an option where a formula that it was given has a fault.
	Wording option.Wording
	// Tell, if set, gets each note as it arises, which may be long before the result.
	Tell func(note.Note)
	// Watch, if set, is called as long work begins. It may poll progress, which rises from 0 to 1, until stop is called.
	Watch func(progress func() float64) (stop func())
	// Lenient turns the refusal of an option that does nothing into a note. The Go API needs
	// that, because its callers share one set of options among all their requests.
	Lenient bool
}

// A call is one request while it is answered.
type call struct {
	caller Caller
	notes  note.List
}

// begin starts a call with the notes that its inputs came with.
func (c Caller) begin(inherited ...note.List) *call {
	started := &call{caller: c}
	for _, notes := range inherited {
		started.note(notes...)
	}
	return started
}

// note keeps notes for the result and tells them, each only once.
func (c *call) note(notes ...note.Note) {
	for _, n := range notes {
		if !slices.ContainsFunc(c.notes, n.Equal) {
			c.notes = append(c.notes, n)
			c.tell(n)
		}
	}
}

func (c *call) tell(n note.Note) {
	if c.caller.Tell != nil {
		c.caller.Tell(n)
	}
}

// refuseUseless deals with an option that can do nothing: it is an error, or for a lenient caller a note.
func (c *call) refuseUseless(refusal *note.Error) error {
	if !c.caller.Lenient {
		return refusal
	}
	ignored := refusal.Note
	ignored.Kind, ignored.Severity = note.Ignored, note.Info
	c.note(ignored)
	return nil
}

// watch reports the progress of some work, until the function that it returns is called.
func (c *call) watch(progress func() float64) (stop func()) {
	if c.caller.Watch == nil {
		return func() {}
	}
	return c.caller.Watch(progress)
}

// name words an option, as the origin of a formula.
func (c Caller) name(o option.Option) string { return c.Wording(o.Is("")) }

func usagef(format string, args ...any) *note.Error { return note.Errorf(note.Usage, format, args...) }

// valueOr gives the value of an option, or its default if it was not given.
func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}

// parseAll joins what each use of a repeatable option gives.
func parseAll[T any](origin string, texts []string, parse func(origin, text string) ([]T, error)) ([]T, error) {
	var all []T
	for _, text := range texts {
		some, err := parse(origin, text)
		if err != nil {
			return nil, note.AsUsage(err)
		}
		all = append(all, some...)
	}
	return all, nil
}

// The types of the layers below that requests and results are made of.
type (
	Run       = batch.Run        // one run, or one statistic of many
	Summary   = batch.Summary    // the statistics of the runs at one point
	Line      = model.Series     // something that has a value in each row of a run
	Symbol    = model.Symbol     // a parameter, state, flow, let or measure
	Selection = series.Selection // what to take from a data file
	Snapshot  = load.Snapshot    // copies of the files that a command has read
)
