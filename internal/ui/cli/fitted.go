package cli

import (
	"cmp"
	"context"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
)

// openFit reads --fit, and returns the model with its estimates.
func (c *common) openFit(ctx context.Context, m *model.Model) (*model.Model, error) {
	raw, err := c.snapshot.Data(c.fitPath)
	if err != nil {
		return nil, err
	}
	if c.fit, err = fit.Open(ctx, c.fitPath, raw, m); err != nil {
		return nil, err
	}
	c.fitFile = load.Identify(c.fitPath, raw)
	c.inputs = append(c.inputs, c.fitPath)
	if !c.fit.Converged {
		c.warn("the draws of %s had not converged, so do not rely on what follows from them", c.fitPath)
	}
	if !c.fit.EstimatesFit() {
		c.warn("the estimates of %s fit the data poorly together, so rely only on what comes from its draws", c.fitPath)
	}
	return c.fit.Estimated(), nil
}

// followFit gives a job the scenario and the method of the fit, where no flag says otherwise.
func (c *common) followFit(job *batch.Job) {
	if c.scenarios == nil {
		job.Scenarios = []*model.Scenario{c.fit.Scenario}
	}
	c.fit.Solve(job)
	switch fitted, used := c.fit.Options.Method, cmp.Or(job.Method, job.Model.Method); {
	case used != fitted:
		c.note("the estimates are for the method %s, and may not fit under %s", fitted, used)
	case used != job.Model.Method:
		c.note("this takes the method of the fit, %s, and not the model's", fitted)
	}
	for _, s := range job.Scenarios {
		if slices.ContainsFunc(c.fit.Scenario.Rules, func(r *model.Rule) bool { return !slices.Contains(s.Rules, r) }) {
			c.note("the fit was made in the scenario %s, which %s does not extend", c.fit.Scenario.Name, s.Name)
		}
	}
}
