package fit

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/text/option"
)

// Format is the version of fit.json that is written. docs/fitting.md describes it.
const Format = 1

func (i Interval) record() table.Record {
	return table.Record{}.With("estimate", i.Estimate).With("lower", i.Lower).With("upper", i.Upper)
}

// Fields are the figures of a parameter.
func (f *Fit) Fields(p Parameter) table.Record {
	if f.By != "mcmc" {
		return p.record()
	}
	return p.record().With("sd", p.SD).With("rhat", p.Rhat).With("ess", p.ESS)
}

// Record is the whole of a fit.json.
func (f *Fit) Record() table.Record {
	parameters, draws, set := table.Record{}, table.Record{}, table.Record{}
	for k, p := range f.Parameters {
		parameters, draws = parameters.With(p.Name, f.Fields(p)), draws.With(p.Name, mcmc.Column(f.Draws, k))
	}
	for _, s := range f.Model.Params {
		if f.Model.IsSet(s) && slices.Contains(reachedBy(f.Model, f.Scenario), s) {
			set = set.With(s.Name, f.Model.Values(s))
		}
	}
	parts, o := f.parts(), f.Options
	about := table.Record{}.With("name", filepath.Base(f.Model.Name)).With("fingerprint", fingerprint(parts)).With("parts", parts).
		With("scenario", f.Scenario.Name).With("set", set).With("method", cmp.Or(o.Method, f.Model.Method)).With("step", cmp.Or(o.Step, f.Model.Step)).
		With("rtol", o.Rtol).With("atol", o.Atol).With("loglik_at_estimates", f.Check)
	return table.Record{}.With("format", Format).With("by", f.By).With("converged", f.Converged).With("loglik", f.LogLikelihood).With("aic", f.AIC()).
		With("n", f.Count()).With("parameters", parameters).With("r0", f.R0.record()).With("notes", f.Notes.Say(option.Neutral)).With("seed", o.Seed).
		With("model", about).With("data", f.dataRecord()).With("draws", draws)
}

func (f *Fit) dataRecord() table.Record {
	columns := table.Record{}
	for _, fitted := range f.Columns {
		c := f.Data.Column(fitted.Name)
		column := table.Record{}.With("values", nullable(c.Values))
		if c.From != nil {
			column = column.With("from", nullable(c.From))
		}
		if c.Suppressed != nil {
			column = column.With("suppressed", c.Suppressed)
		}
		columns = columns.With(fitted.Name, column)
	}
	return table.Record{}.With("dated", f.Data.Dated).With("period", f.Data.Period).With("times", f.Data.Times).With("columns", columns)
}

func nullable(values []float64) []*float64 {
	all := make([]*float64, len(values))
	for i := range values {
		if !math.IsNaN(values[i]) {
			all[i] = &values[i]
		}
	}
	return all
}
