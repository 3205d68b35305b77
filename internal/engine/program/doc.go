// Package program compiles expression graphs to straight-line code for the vector kernels of package simd.
//
// # Registers and lanes
//
// A node of a graph is an array of cells. A [Machine] evaluates it for several independent sets of inputs at once,
// called lanes. A register is a slice that holds all of a node's cells in all lanes, with the lanes of a cell adjacent:
//
//	register[cell*Lanes + lane]
//
// One instruction thus serves every cell and lane, and the code does not grow with either. Instructions are bound to
// their registers when they are compiled. To use the code, write to the registers of its inputs ([Machine.Input]),
// run it, and read the registers of its outputs.
//
// # Compilation
//
// [Machine.Compile] makes one depth-first pass over the outputs, and so computes only what they need. It applies:
//
//   - Common subexpression elimination. Graphs are interned first, so equal nodes are computed once.
//   - Hoisting of invariant code. A node's pace says how often it can change: never, once a run, once a segment (the time
//     between two discontinuities), or at any moment. Only the last kind is in the code that Compile returns. The others
//     have persistent registers, which [Machine.Refresh] recomputes when the caller has changed an input of that pace.
//   - Instruction fusion. Two arithmetic operations become one instruction where a kernel exists for the pair.
//     The bits are those of the two operations, so this is not a fused multiply-add.
//   - Register allocation by reference counts. A temporary register is free after its last use, and all code of a machine
//     shares the temporaries. A node that is an output is computed in place.
//   - Views. A gather of consecutive cells is a subslice of its argument, and needs no instruction.
//
// lower.go selects the instructions for each kind of node, and sparse.go those for a product with a sparse matrix.
package program
