package simd

import "golang.org/x/sys/cpu"

func runAVX2(first *instruction, n int) int
func runAVX512(first *instruction, n int) int

func vectorSets() (sets []*Set) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, &Set{"avx2", 4, runAVX2})
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
			sets = append(sets, &Set{"avx512", 8, runAVX512})
		}
	}
	return sets
}
