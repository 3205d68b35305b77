// Package gillespie simulates one run of a system exactly, one event at a time, by the stochastic simulation algorithm (SSA).
//
// # The direct method
//
// A reaction is one cell of a transition, and an event of it moves one person. Its propensity a_j is the rate of that
// cell: the probability of an event in the next dt is a_j dt. With a₀ = Σ a_j, the direct method (Gillespie 1977) waits
// E / a₀, where E is exponential with mean 1, and then fires reaction j with probability a_j / a₀.
//
// The propensities are the leaves of a sum tree (sumtree.go), so to choose among n of them, or to change one, takes log₈ n steps.
//
// If the caller stops the run between two events, the part of E that has not been used is kept for the next call.
// So the times at which a run is observed do not change it.
//
// # The dependency graph
//
// An event changes only a few counts. The model's graphs, whose nodes are arrays, are therefore split into scalars that
// know their dependents (graph.go). The first event of a reaction follows those links to find its effect: the scalars,
// propensities and sums to update, in order (effect.go). Later events replay that list.
//
// # Propensities that depend on time
//
// These are simulated by thinning (Lewis and Shedler 1979). Time is cut into windows. Interval arithmetic (package expr)
// gives an upper bound on each propensity over the window, and the tree holds that bound. An event that is drawn from it
// at time t is accepted with probability a_j(t) / bound. Any window is exact. One is halved while it would waste many draws, as around a pulse.
//
// # Rules
//
// The caller owns the timeline. It divides a run into segments, within which no rule acts, and calls [Simulator.Restart]
// at the start of each. [Simulator.Advance] returns at the very event that makes the condition of a when rule hold, or at the
// moment when time alone does so (trigger.go).
package gillespie
