package kermack

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
)

// Result is one run. Names are those of the command line's columns, as in "S[child]".
type Result struct {
	Times []float64
	// Columns has each state, flow and let at those times. A flow's column is
	// the number who moved since the row before.
	Columns map[string][]float64
	// Measures has each measure, or NaN where its moment never came.
	Measures map[string]float64
	// Rising names the measures that read a peak which has not come by the last row, and so are not those of the whole epidemic.
	Rising []string
	// Notes tell what happened on the way, such as a state that ran empty.
	Notes   []string
	Remarks []Note
}

// Run simulates the model, until it is done or ctx ends.
func (m *Model) Run(ctx context.Context, options Options) (*Result, error) {
	s, err := planRun(m.model, service.Repeats{}, options)
	if err != nil {
		return nil, newError(err)
	}
	runs, _, err := s.Collect(ctx)
	if err != nil {
		return nil, newError(err)
	}
	return namesOf(s).result(runs[0], s.Notes()), nil
}

func planRun(m *service.Model, repeats service.Repeats, o Options) (*service.Simulation, error) {
	return o.caller().PlanRun(service.RunRequest{Setup: o.setup(m), Repeats: repeats, Recording: o.everything()})
}

// everything asks for the columns and the measures.
func (o Options) everything() service.Recording {
	return service.Recording{Table: service.Rows, Overview: true, Rt: o.Rt, Times: o.At}
}

// resultNames are the names of the cells of a simulation's rows and measures.
type resultNames struct{ columns, measures []string }

func namesOf(s *service.Simulation) resultNames {
	plan := s.Job.Plans[0]
	return resultNames{columns: plan.Row[:s.FirstLine].Names(), measures: plan.Results.Names()}
}

func (names resultNames) result(run service.Run, notes note.List) *Result {
	r := &Result{
		Times:    slices.Clone(run.Times),
		Columns:  map[string][]float64{},
		Measures: map[string]float64{},
		Notes:    sentences(notes),
		Remarks:  remarks(notes),
	}
	for cell, name := range names.columns {
		r.Columns[name] = run.Column(cell)
	}
	for cell, name := range names.measures {
		r.Measures[name] = run.Measures[cell]
	}
	for k, isRising := range run.Rising {
		if isRising {
			r.Rising = append(r.Rising, run.Results[k].Name)
		}
	}
	return r
}

// Runs makes n runs of a stochastic method, on all cores, and yields them in
// order. Run k of a seed is the same whatever n is, which must be 1 or more. An error is yielded last.
func (m *Model) Runs(ctx context.Context, n int, options Options) iter.Seq2[*Result, error] {
	return eachRun(ctx, m.model, n, options)
}

func eachRun(ctx context.Context, m *service.Model, n int, options Options) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		s, err := planRun(m, service.Repeats{Runs: &n, Each: true}, options)
		if err == nil {
			err = stream(ctx, s, func(_ service.Run, r *Result) bool { return yield(r, nil) })
		}
		if err != nil {
			yield(nil, newError(err))
		}
	}
}

// stream makes the runs of a simulation while yield wants more. The result of one that failed is nil.
func stream(ctx context.Context, s *service.Simulation, yield func(service.Run, *Result) bool) error {
	errEnough := errors.New("the caller wants no more")
	names, common := namesOf(s), s.Notes()
	err := s.Run(ctx, service.Receiver{Run: func(run service.Run) error {
		var result *Result
		if run.Err == nil {
			result = names.result(run, slices.Concat(common, service.NotesOf(run)))
		}
		if !yield(run, result) {
			return errEnough
		}
		return nil
	}})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// Summary is the distribution of a value over many runs. The quantiles interpolate, as R's and NumPy's do by default.
type Summary struct {
	Mean, SD                     float64
	Q025, Q25, Median, Q75, Q975 float64
}

// Ensemble is the summaries of many runs. A run in which a value is missing is left out of that value's summary, with a note.
type Ensemble struct {
	Times    []float64
	Columns  map[string][]Summary // at each of those times
	Measures map[string]Summary
	Notes    []string
	Remarks  []Note
}

// Ensemble summarises the runs that Runs would yield, without holding them all.
func (m *Model) Ensemble(ctx context.Context, n int, options Options) (*Ensemble, error) {
	return summarise(ctx, m.model, n, options)
}

func summarise(ctx context.Context, m *service.Model, n int, options Options) (*Ensemble, error) {
	s, err := planRun(m, service.Repeats{Runs: &n}, options)
	if err != nil {
		return nil, newError(err)
	}
	_, summaries, err := s.Collect(ctx)
	if err != nil {
		return nil, newError(err)
	}
	stats, names, notes := summaries[0].Stats, namesOf(s), slices.Concat(s.Notes(), s.Troubles.Notes())
	summaryOf := func(value func(service.Run) float64) Summary {
		return Summary{value(stats[0]), value(stats[1]), value(stats[2]), value(stats[3]), value(stats[4]), value(stats[5]), value(stats[6])}
	}
	e := &Ensemble{
		Times:    slices.Clone(stats[0].Times),
		Columns:  map[string][]Summary{},
		Measures: map[string]Summary{},
		Notes:    sentences(notes),
		Remarks:  remarks(notes),
	}
	for cell, name := range names.columns {
		for row := range e.Times {
			e.Columns[name] = append(e.Columns[name], summaryOf(func(stat service.Run) float64 { return stat.Rows[row*len(names.columns)+cell] }))
		}
	}
	for cell, name := range names.measures {
		e.Measures[name] = summaryOf(func(stat service.Run) float64 { return stat.Measures[cell] })
	}
	return e, nil
}
