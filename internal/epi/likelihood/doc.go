// Package likelihood computes the likelihood of data under a run of a model, as the model's observe statements define it.
//
// A statement such as
//
//	observe cases ~ negbin(new(onset), k)
//
// gives a column of data an observation distribution, whose one or two arguments are formulas. The run
// is taken as exact (there is observation noise but no process noise), so the values are independent:
//
//	log L = Σ ln p(y | a(t), b(t))
//
// over each value y of each column, where a and b are the arguments at its time t.
//
// An observation that reads new() is of incidence: it counts a flow over the period that
// ends at t. Any other is of prevalence: it depends only on the state of the model at t.
//
// The steps are:
//
//   - Match pairs the observations with the columns of a series, and drops the values that cannot be fitted.
//   - NewObserver makes a job record what the arguments need, at the times of the data.
//   - A Reader evaluates the arguments in each run, and from them the log-likelihood.
//
// # Adding an observation distribution
//
// Add an entry to the table distributions in distribution.go, and a case to the table in distribution_test.go.
// Nothing else in this package, in fit or in forecast depends on which distributions there are.
// For models to name it, add it with the names of its arguments to the list in lang/model/observe.go.
package likelihood
