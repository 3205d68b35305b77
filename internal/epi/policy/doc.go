// Package policy finds the values of some parameters that minimise or maximise a measure of a model, subject to constraints.
//
// A Goal names the parameters to vary (its factors), the measure (its objective) and some conditions
// (its constraints). A point is a value for each factor. It is feasible if every constraint holds there.
//
// The margin of a constraint is by how much it holds, and is negative if it does not. The violation of a point is
// the sum of its negative margins, each divided by a typical size of that margin. Of two points, the one with the
// smaller violation is better, and only then does the objective count. So if no point is feasible, the answer is the closest.
// If a point has many runs, by a stochastic method or from the draws of a fit, the objective and the margins are their means.
//
// Answer takes these steps:
//
//  1. It scores a quasi-random sample of the ranges (score.go).
//  2. From the best of those it searches globally, and then locally, by numeric/optimize. That uses no
//     derivatives, because a measure may be flat, jump, or have no value.
//  3. It rounds the best point, and checks that the rounded point is as good (round.go).
//  4. It looks for signs that the answer misleads: that it is not unique, lies on a bound, only delays
//     the epidemic past the end of the run, or hides a peak between two rows (diagnose.go).
//
// Best, Base and Risk then run the answer, for display (rerun.go).
package policy
