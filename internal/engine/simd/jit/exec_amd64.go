//go:build unix

package jit

import "golang.org/x/sys/unix"

// executable copies code to pages that are never writable and executable at once. It is nil if the system refuses.
func executable(code []byte) []byte {
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	copy(memory, code)
	if unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC) != nil {
		release(memory)
		return nil
	}
	return memory
}

func release(memory []byte) { _ = unix.Munmap(memory) } // it fails only for memory that is not mapped

func call(entry *byte)
