//go:build !unix || !amd64

package jit

// Compiled code cannot run on this system, so Function.Finish always fails.

func mapExecutable([]byte) []byte { return nil }
func unmap([]byte)                {}
func call(*byte)                  {}
