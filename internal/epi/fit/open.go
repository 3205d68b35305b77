package fit

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/charset"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// A figure is a number of a fit.json, where null is NaN.
type figure float64

func (x *figure) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		*x = figure(math.NaN())
		return nil
	}
	return json.Unmarshal(text, (*float64)(x))
}

func numbers(figures []figure) (all []float64) {
	for _, x := range figures {
		all = append(all, float64(x))
	}
	return all
}

type savedInterval struct{ Estimate, Lower, Upper, SD, Rhat, ESS figure }

func (s savedInterval) interval() Interval {
	return Interval{float64(s.Estimate), float64(s.Lower), float64(s.Upper)}
}

// saved is a fit.json of format 1.
type saved struct {
	Format     int
	By         string
	Converged  bool
	Loglik     float64
	Parameters map[string]savedInterval
	R0         savedInterval
	Notes      []string
	Seed       uint64
	Model      struct {
		Name, Scenario, Method string
		Parts                  map[string]string
		Set                    map[string][]float64
		Step, Rtol, Atol       float64
		Check                  figure `json:"loglik_at_estimates"`
	}
	Data struct {
		Dated   bool
		Period  float64
		Times   []float64
		Columns map[string]struct {
			Values, From []figure
			Suppressed   []bool
		}
	}
	Draws map[string][]float64
}

// Open reads a fit.json, and refuses it unless it is a fit of the given model. name is for messages.
func Open(ctx context.Context, name string, raw []byte, m *model.Model) (*Fit, error) {
	var s saved
	text, _, err := charset.Decode(raw)
	if err == nil {
		err = json.Unmarshal([]byte(text), &s)
	}
	switch {
	case s.Format > Format:
		return nil, fmt.Errorf("%s has format %d, and this kermack reads up to %d: install a later one", name, s.Format, Format)
	case err != nil:
		return nil, fmt.Errorf("%s is not a whole fit, as fit --out fit.json writes it: %w", name, err)
	case !s.isWhole():
		return nil, fmt.Errorf("%s is not a whole fit, as fit --out fit.json writes it", name)
	}
	f, err := s.fit(m)
	if err == nil {
		err = f.verify(ctx, s.Model.Parts)
	}
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s is a fit of another model (%s as it then was): %w\n    fit again; or, to ask what if, keep the model and add a scenario", name, s.Model.Name, err)
	}
	return f, err
}

func (s *saved) isWhole() bool {
	times, draws := len(s.Data.Times), 0
	for name, p := range s.Parameters {
		draws = max(draws, len(s.Draws[name]))
		if math.IsNaN(float64(p.Estimate)) {
			return false
		}
	}
	for name := range s.Parameters {
		if len(s.Draws[name]) != draws {
			return false
		}
	}
	for _, c := range s.Data.Columns {
		if len(c.Values) != times || c.From != nil && len(c.From) != times || c.Suppressed != nil && len(c.Suppressed) != times {
			return false
		}
	}
	return s.Format >= 1 && draws > 0 && times > 0 && slices.IsSorted(s.Data.Times) && s.Data.Period >= 0 && len(s.Data.Columns) > 0 && len(s.Model.Parts) > 0
}

func (s *saved) fit(m *model.Model) (f *Fit, err error) {
	f = &Fit{
		Model: m, By: s.By, LogLikelihood: s.Loglik, Check: float64(s.Model.Check), R0: s.R0.interval(), Converged: s.Converged,
		Options: sim.Options{Method: s.Model.Method, Step: s.Model.Step, Rtol: s.Model.Rtol, Atol: s.Model.Atol, Seed: s.Seed},
		Data:    &data.Series{Dated: s.Data.Dated, Period: s.Data.Period, Times: s.Data.Times},
	}
	for _, text := range s.Notes {
		f.Notes.Add(note.Warnf(note.Saved, "%s", text))
	}
	if f.Scenario, err = m.Scenario(s.Model.Scenario); err != nil {
		return nil, err
	}
	set, free := maps.Clone(s.Model.Set), maps.Clone(s.Parameters)
	for _, p := range m.Params {
		if values := set[p.Name]; values != nil {
			if f.Model, err = f.Model.With(p.Whole(), values); err != nil {
				return nil, err
			}
		}
		for cell := 0; cell < p.Shape.Size() && len(free) > 0; cell++ {
			target := p.Cell(cell)
			if e, isFree := free[target.Name]; isFree {
				f.Parameters = append(f.Parameters, Parameter{target, e.interval(), float64(e.SD), float64(e.Rhat), float64(e.ESS)})
				delete(free, target.Name)
			}
		}
	}
	if len(free) > 0 {
		return nil, errors.New("this one has no parameter " + spell.List(slices.Sorted(maps.Keys(free))))
	}
	f.Draws = make([][]float64, len(s.Draws[f.Parameters[0].Name]))
	for _, p := range f.Parameters {
		for i, x := range s.Draws[p.Name] {
			f.Draws[i] = append(f.Draws[i], x)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Data.Columns)) {
		c := s.Data.Columns[name]
		f.Data.Columns = append(f.Data.Columns, data.Column{Name: name, Values: numbers(c.Values), From: numbers(c.From), Suppressed: c.Suppressed})
	}
	if f.Columns, _, err = likelihood.Match(f.Model, f.Data); err != nil {
		return nil, errors.New("this one does not observe the same data")
	}
	return f, nil
}

// verify compares the model's statements, and then its likelihood, which also shows a change in a file that it reads.
func (f *Fit) verify(ctx context.Context, parts map[string]string) error {
	if changed := differences(parts, f.parts()); changed != nil {
		return errors.New("they differ in " + spell.List(changed))
	}
	now, err := f.logLikelihoodAtEstimates(ctx)
	if err == nil && !f.agrees(now) {
		err = fmt.Errorf("the log-likelihood was %.3f and is now %.3f, so a file that the model reads has changed, or the fit has been edited", f.Check, now)
	}
	return err
}
