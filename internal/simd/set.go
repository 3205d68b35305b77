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

	maps        [numOps]kernel // nil where the scalar definition serves
	fused       [3 * 4]kernel  // nil where two kernels serve
	worstRatio  kernel
	product     kernel
	productBy4  kernel // for a multiple of four rows
	laneProduct kernel
	extremes    kernel
}

// Available lists the sets that this processor runs, slowest first.
func Available() []*Set {
	return append([]*Set{&plain}, vectorSets()...)
}

// Chosen returns the fastest available set, or the one that KERMACK_SIMD names.
func Chosen() (*Set, error) { return chosen() }

var chosen = sync.OnceValues(func() (*Set, error) { return named(os.Getenv("KERMACK_SIMD")) })

func named(name string) (*Set, error) {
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
