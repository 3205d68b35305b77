package simd

import (
	"slices"
	"testing"
)

func TestAlloc(t *testing.T) {
	for n := 1; n < 40; n++ {
		x := Alloc(n)
		if len(x) != n || cap(x)%Line != 0 || addressOf(&x[0], 0)%64 != 0 {
			t.Errorf("Alloc(%d) has length %d and capacity %d, at %p", n, len(x), cap(x), x)
		}
	}
}

func TestFill(t *testing.T) {
	for n := range 80 {
		x := make([]float64, n+1)
		Fill(x[:n], 7)
		if want := append(slices.Repeat([]float64{7}, n), 0); !slices.Equal(x, want) {
			t.Errorf("%d values: got %v", n, x)
		}
	}
}
