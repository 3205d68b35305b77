// Package expr is the intermediate representation that every formula takes between the
// checker (package model) and the compiler (package program): an immutable, directed acyclic
// graph of operations on arrays.
//
// # Cells
//
// The value of a [Node] is a flat array of float64, and each element is called a cell. A state
// over 3 ages and 2 regions has 6 cells. The graph knows nothing of groups or labels: the checker
// has turned broadcasting and selection into explicit gathers, so a node's size is all its shape.
//
// There are eight kinds of node, each defined by the constructor of its name:
//
//	Const    fixed values
//	Input    values from outside the graph: time, a state, a varied parameter
//	Map      an Op, applied cell by cell
//	Gather   out[i] = x[index[i]]
//	Scatter  out[index[i]] += x[i]
//	Concat   arrays end to end
//	Mix      a matrix product along one axis, of which a sum is a special case
//	Lookup   a step function given by a table, whose breakpoints are called knots
//
// [Op.Apply] defines the scalar operations. The vector kernels and the machine code of package
// simd follow it bit for bit.
//
// # Pace
//
// The [Pace] of a node says how often its value can change: never, once for each run, once for
// each segment of a run (the time between two knots or rules), or at every moment. It is the
// fastest pace among the node's arguments. The compiler computes each node only that often, which
// is loop-invariant code motion.
//
// # Folding and rewriting
//
// Constructors fold constants: an operation on constants is a constant. So substitution
// ([Rewriter], [Replacer]) is also partial evaluation. To replace some inputs by graphs applies a
// scenario or fixes parameters, and to replace all of them by constants evaluates the graph. A
// folded constant that is not finite remembers its operation, so that [Node.ExplainNonFinite] can
// trace it to its place in the model.
//
// Graphs share nodes freely, and may have exponentially many paths, so passes memoize by node.
// Those that return a function keep their memo between calls: what several graphs share stays shared.
//
// The other passes are forward-mode automatic differentiation (derivative.go), common-subexpression
// elimination and reassociation (optimize.go), and questions about a graph (analyze.go).
package expr
