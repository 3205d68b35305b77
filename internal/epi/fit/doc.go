// Package fit estimates a model's parameters from data, by maximum likelihood or by MCMC.
//
// A Problem says what to estimate. Its answer is a Fit, which can be saved as a fit.json, opened again, and
// used to predict. The likelihood is that of the deterministic model: see the package likelihood.
//
// # Terms
//
// A free parameter is one cell of a model's parameter that is to be estimated.
//
// Searches and samplers work in the unit cube. Each free parameter maps the interval from 0 to 1 onto its range,
// logarithmically if the range is wide (transform.go). In this package u is a point of the cube, and us are
// many; theta is a point on the parameters' natural scale. The X of an optimize.Point is in the cube.
//
// The data may confine a parameter to a sliver of its range, as they do a mass-action rate of 5e-10 in the range 0 to 1.
// A few probes of the likelihood find that out, and a zoom then stretches the sliver over a fair part of the cube (zoom.go).
//
// An objective is a function on the cube to be minimised: the negative log-likelihood, or the negative log
// posterior. It takes many points at once, because the engine is fastest on a batch of runs (estimator.go).
//
// The draws are a sample of plausible values of theta. Whatever uses a fit takes its uncertainty from them.
//
// # Algorithms
//
// Both methods begin with a global search, which also collects the local optima that are nearly as good as
// the best (search.go). The Hessian at an optimum gives its Laplace approximation (hessian.go), which sets
// the scale of the later searches and of the first draws.
//
// The method mle ignores priors. Its intervals are 95% profile-likelihood confidence intervals (profile.go).
// Its draws come from the Laplace approximation or, where that is poor, from MCMC on the likelihood (mle.go).
//
// The method mcmc starts its chains from overdispersed points around all the modes (sample.go). Its estimates
// are posterior means, and its intervals are 95% equal-tailed credible intervals (posterior.go).
//
// Both end with checks of identifiability and of goodness of fit, which give warnings (diagnose.go).
//
// # Saved fits
//
// A fit.json holds the estimates, the draws, the data, and the words of the notes, which therefore mention no
// option (json.go). It also holds a fingerprint of the model, so that it opens only with a model that has the
// same likelihood (fingerprint.go).
package fit
