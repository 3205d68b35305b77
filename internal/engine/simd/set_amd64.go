package simd

import "golang.org/x/sys/cpu"

// The interpreters are in kernels_amd64.s. Each runs up to n instructions, stops at one that is in Go, and returns how many are left.

func runAVX2(first *instruction, n int) int
func runAVX512(first *instruction, n int) int

// vectorSets lists the vector sets that this processor runs, slowest first.
func vectorSets() (sets []*Set) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, &Set{Name: "avx2", width: 4, interpreter: runAVX2})
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
			sets = append(sets, &Set{Name: "avx512", width: 8, interpreter: runAVX512})
		}
	}
	return sets
}
