// Package mcmc samples a density by Markov chain Monte Carlo, and diagnoses convergence.
//
// The sampler is Metropolis-Hastings, with a fixed number of chains that advance together,
// so that each iteration is one batch of evaluations of the density π. A chain at x accepts a proposed y with probability
//
//	min(1, π(y) q(x | y) / (π(x) q(y | x)))
//
// The proposal q is fitted to an archive of earlier draws, and makes one of two moves at random.
// An independence move draws y from a mixture of Student-t distributions, whatever x is.
// A differential move adds to x a multiple of the difference between two points of the archive.
//
// The chains run in rounds that at least double in length. Within a round the proposal is fixed, so the chains
// are Markov chains and independent of each other. The second half of a round is the archive of the next.
// Only the last round is reported, and all before it are warm-up. A round that comes near
// the required R-hat and effective sample size (ESS) is extended until it reaches them.
package mcmc
