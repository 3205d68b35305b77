// Package sensitivity finds which parameters matter to a measure of a model.
//
// A Study varies some parameters, its factors, and gives each one or two sensitivity indices by one of three methods:
//
//   - sobol: the first-order and total Sobol indices, which are shares of the variance of the measure
//     when the factors are independent and uniform on their ranges (sobol.go).
//   - prcc: partial rank correlation coefficients over the same ranges. They need fewer runs and have a sign,
//     but assume that the measure is monotonic in each factor (prcc.go).
//   - local: elasticities at the values in the model, by finite differences (local.go).
//
// The first two are global methods. They draw a quasi-random sample of the ranges, and give 95%
// bootstrap intervals (bootstrap.go).
//
// A point is a value for each factor. A sample is one point for PRCC, and k + 2 points for the Sobol indices of k factors.
// The value of the measure at a point is missing if its run fails, or if the measure is the time of an event
// that never happens. A global method uses only the samples that have no missing value.
//
// Whether a measure varies at all is judged against its numerical error, which is measured by making some runs again
// more precisely, and never against its size (precision.go).
//
// Under a stochastic method the value at a point is the mean of some runs. Each sample has its own random streams,
// so that the bootstrap sees the Monte Carlo error, and more samples reduce it (chance.go).
package sensitivity
