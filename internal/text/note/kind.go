package note

// Kind says what a note is about. Programs outside see these values, so one that has been released keeps its meaning.
// docs/api.md lists them.
type Kind string

// The kinds of error.
const (
	Usage    Kind = "usage"     // the request is wrong, whatever the files hold
	BadModel Kind = "bad-model" // the model's text is wrong, or a run shows it to be
	BadData  Kind = "bad-data"  // a data file cannot be read, or does not suit the question
	BadFit   Kind = "bad-fit"   // a saved fit is damaged, or of another model
	Other    Kind = "other"
)

// The kinds of note on a model and a request.
const (
	SuspectModel Kind = "suspect-model" // valid, but probably not meant
	Ignored      Kind = "ignored"       // an option does nothing here
	OutOfRange   Kind = "out-of-range"  // a value that was set lies outside the parameter's range
	Overridden   Kind = "overridden"    // one source of a value has replaced another
	MethodChosen Kind = "method-chosen" // the method is not the model's own, or changed during the run
	SeedChosen   Kind = "seed-chosen"   // a seed was drawn
)

// The kinds of note on data.
const (
	Guess       Kind = "guess"        // the file allowed another reading
	LeftOut     Kind = "left-out"     // some rows or values were not used
	Altered     Kind = "altered"      // some values were rounded, filled in or rescaled
	SuspectData Kind = "suspect-data" // values are missing or negative, or may not be what they were taken for
)

// The kinds of note on runs.
const (
	EmptyState  Kind = "empty-state"  // flows asked for more than a state held
	CoarseStep  Kind = "coarse-step"  // the step is too long for the rates
	CoarseRows  Kind = "coarse-rows"  // the rows are too far apart for a measure
	StillRising Kind = "still-rising" // the run ends before a peak, or before the epidemic does
	Plateau     Kind = "plateau"      // the top of a curve is flat, so its peak has no one time
	SingleRun   Kind = "single-run"   // this is one realisation of a stochastic model
	FailedRuns  Kind = "failed-runs"  // some of many runs failed
)

// The kinds of note on any answer.
const (
	NoValue        Kind = "no-value"       // a figure has none, and why
	Assumption     Kind = "assumption"     // what a figure takes for granted, where that could matter
	Imprecise      Kind = "imprecise"      // too few samples, runs or cases
	NotConverged   Kind = "not-converged"  // a search or a sampler stopped early
	AtBound        Kind = "at-bound"       // a range, and not the data or the goal, decided a value
	Unidentifiable Kind = "unidentifiable" // other values do as well
	PoorFit        Kind = "poor-fit"       // the data depart from what was fitted to them
	Truncated      Kind = "truncated"      // only a part is shown
	Saved          Kind = "saved"          // read from a fit.json or a shard, which keep only the words
)
