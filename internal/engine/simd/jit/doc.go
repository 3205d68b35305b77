// Package jit compiles straight-line arithmetic on vectors to x86-64 machine code at run time,
// so that values stay in registers where the kernels of package simd would pass them through memory.
//
// A lane is one run of a batch, and the values of all lanes lie side by side in memory. A Graph describes the work for one
// vector of lanes: 4 with AVX2, 8 with AVX-512. The compiled Function is a loop that does this work for each vector in turn.
//
// Compilation has four stages:
//
//  1. The caller builds a Graph of Values in static single assignment form (graph.go). A load after a store to the same
//     address yields the stored value, and a repeated product is computed once.
//  2. The scheduler drops the stores that nobody reads, and orders the remaining values depth first (schedule.go).
//  3. The register allocator walks that order once. When it runs out of registers, it spills the value whose
//     next use is furthest away (allocate.go).
//  4. The assembler encodes each instruction with a VEX or EVEX prefix, and adds the loop (encode.go).
//
// No stage reorders or fuses floating-point operations, so the code gives the same bits as the kernels.
// It runs only on Unix systems on amd64 that allow executable memory. Elsewhere, Function.Finish reports failure.
package jit
