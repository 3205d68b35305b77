//go:build !unix || !amd64

package jit

func executable([]byte) []byte { return nil }
func release([]byte)           {}
func call(*byte)               {}
