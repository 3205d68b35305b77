package web

import (
	"slices"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A wireSetup is a model as the page has set it up.
type wireSetup struct {
	Name, Text string
	Set        []string // each as name=value
	Scenarios  []string
	To         string
	Seed       uint64
}

// A request is all that the page can ask. The server keeps nothing between two of them.
type request struct {
	wireSetup
	Pinned *wireSetup // an earlier one, whose runs stand beside the present ones

	View                          string
	Lines                         []string // names of states, flows and lets
	Log, Days, Apart, PerScenario bool
	Format                        string // of a file to download, in place of the view

	Method  string // of the bands
	Runs    int
	Measure string // of the sensitivity
	By      string // of that, or of the fit
	Free    []string

	File   *DataFile
	Series *wireSeries // as it was read from that

	folder string // that models may read
	watch  func(progress func() float64)
	notes  note.List
}

// pinnedMark follows the name of a pinned scenario, wherever it is shown.
const pinnedMark = " (pinned)"

func markPinned(scenario string) string { return scenario + pinnedMark }

// caller returns the page as a caller of the service. It leaves out the kinds of note that the answer shows in another way.
func (r *request) caller(untold ...note.Kind) service.Caller {
	return service.Caller{
		Wording: wording.Controls,
		Tell: func(n note.Note) {
			if !slices.Contains(untold, n.Kind) {
				r.notes.Add(n)
			}
		},
		Watch: func(progress func() float64) (stop func()) {
			r.watch(progress)
			return func() {} // the worker stops watching when it has the answer
		},
	}
}

// noteTexts words the notes for the page.
func (r *request) noteTexts() []string { return r.notes.Say(wording.Controls) }

// load reads the text of a model.
func (r *request) load(s *wireSetup) (*service.Model, error) {
	return service.ParseConfinedModel(s.Name, s.Text, r.folder, MaxDataBytes)
}

// setup reads a model, and applies the page's controls to it.
func (r *request) setup(s *wireSetup) (service.Setup, error) {
	m, err := r.load(s)
	if err != nil {
		return service.Setup{}, err
	}
	setup := service.Setup{Scenarios: s.Scenarios, Seed: &s.Seed}
	if s.To != "" {
		setup.To = &s.To
	}
	setup.Model, err = r.caller().Set(m, s.Set)
	return setup, err
}

// leaveOutPinned turns a failure of the pinned setup into a note, so that it does not hide the present one.
func (r *request) leaveOutPinned(err error) {
	r.notes.Add(note.Infof(note.LeftOut, "the pinned run is left out: %v", err))
}
