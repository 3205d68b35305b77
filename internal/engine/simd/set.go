package simd

import (
	"fmt"
	"os"
	"strings"
	"sync"
)

// Set is the kernels of one instruction set.
type Set struct {
	Name string // as KERMACK_SIMD spells it

	width       int                                        // values in a vector
	interpreter func(first *instruction, n int) (left int) // in assembly; nil for plain Go
}

// plain is the set of kernels in Go.
var plain = Set{Name: "off", width: 1}

// IsVector reports whether the set has vector instructions.
func (s *Set) IsVector() bool { return s.interpreter != nil }

// Available lists the sets that this processor runs, slowest first.
func Available() []*Set {
	return append([]*Set{&plain}, vectorSets()...)
}

// Chosen returns the fastest available set, or the one that the environment variable KERMACK_SIMD names.
func Chosen() (*Set, error) { return chosen() }

var chosen = sync.OnceValues(func() (*Set, error) { return setNamed(os.Getenv("KERMACK_SIMD")) })

// setNamed returns the available set with a name, or the fastest if the name is empty.
func setNamed(name string) (*Set, error) {
	sets := Available()
	if name == "" {
		return sets[len(sets)-1], nil
	}
	var names []string
	for _, set := range sets {
		if strings.EqualFold(set.Name, name) {
			return set, nil
		}
		names = append(names, set.Name)
	}
	return nil, fmt.Errorf("KERMACK_SIMD is %q, but this processor runs only %s", name, strings.Join(names, ", "))
}
