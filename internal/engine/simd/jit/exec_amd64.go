//go:build unix

package jit

import "golang.org/x/sys/unix"

// mapExecutable copies code to pages that are never writable and executable at once. It returns nil if the system refuses.
func mapExecutable(code []byte) []byte {
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	copy(memory, code)
	if unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC) != nil {
		unmap(memory)
		return nil
	}
	return memory
}

func unmap(memory []byte) { _ = unix.Munmap(memory) } // it fails only for memory that is not mapped

// call jumps to machine code, which returns straight to the caller.
func call(entry *byte)
