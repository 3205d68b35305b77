package service

import (
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/sensitivity"
	"github.com/kermack/kermack/internal/lang/model"
)

// The defaults of runs and sweeps. The solver's are explained where it states them.
const (
	DefaultRtol = sim.DefaultRtol
	DefaultAtol = sim.DefaultAtol
	DefaultStep = sim.DefaultStep

	DefaultGridSteps    = 11   // points that a grid takes from each range
	DefaultEnsembleRuns = 1000 // of a report, and with the draws of a fit, if it has so many
	DefaultRunsPerPoint = 100  // whose mean a sensitivity study or an optimisation takes at each point
	DefaultBandsMethod  = "binomial"
)

// The defaults of sensitivity studies and of optimisation.
const (
	DefaultSensitivityBy      = sensitivity.Sobol
	DefaultSensitivitySamples = 4096

	DefaultSearchSamplesEach = 1024 // points that a search begins with, for each parameter
	DefaultSearchSamplesMax  = 8192
)

// The defaults of fits and forecasts.
const (
	DefaultFitBy      = fit.MLE
	DefaultESS        = 1000   // the effective sample size that MCMC must reach
	DefaultIterations = 70_000 // of each chain, at most

	DefaultForecastPeriods = 4
	DefaultHubLocation     = "all"
)

// The defaults of Rt from case counts, which are EpiEstim's.
const (
	DefaultRtWindow    = 7 // days
	DefaultRtPriorMean = 5.0
	DefaultRtPriorSD   = 5.0
)

// DefaultExample is the model that the explorer opens with.
const DefaultExample = "pullman"

// maxDrawnSeed keeps a seed that is drawn short enough to type.
const maxDrawnSeed = 1e9

// Methods lists the ways to solve a model.
func Methods() []string { return model.Methods }

// InstructionSet names the vector instructions that runs use. It fails if the environment asks for some that the processor lacks.
func InstructionSet() (string, error) {
	set, err := simd.Chosen()
	if err != nil {
		return "", err
	}
	return set.Name, nil
}

// IsStochastic reports whether a method draws random numbers.
func IsStochastic(method string) bool { return sim.IsStochastic(method) }
