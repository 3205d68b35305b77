package chance

import (
	"math"
	"sync"
)

const (
	layers = 256
	tail   = 7.69711747013104972 // where the lowest layer's rectangle ends
)

// ziggurat is the widths of layers of equal area under exp(−x), from the bottom (Marsaglia and Tsang 2000).
var ziggurat = sync.OnceValue(func() *[layers + 1]float64 {
	widths, area := [layers + 1]float64{tail + 1, tail}, (tail+1)*math.Exp(-tail)
	for i := 1; i < layers-1; i++ {
		widths[i+1] = -math.Log(area/widths[i] + math.Exp(-widths[i]))
	}
	return &widths
})

// Event is the chance in one event of a Poisson process.
type Event struct {
	Wait   float64 // exponential, with mean 1
	Choice float64 // uniform on [0, 1)
}

// Events draws many events at once, with the stream in registers throughout.
func (s *Stream) Events(events []Event) {
	widths, state := ziggurat(), *s
	for i := range events {
		var wait, choice uint64
		state, wait = state.next()
		state, choice = state.next()
		layer := uint8(wait)
		x := fraction(wait) * widths[layer]
		if x >= widths[int(layer)+1] {
			*s = state
			x = s.exponentialFrom(x, int(layer))
			state = *s
		}
		events[i] = Event{x, fraction(choice)}
	}
	*s = state
}

// exponentialFrom settles a draw that fell outside the core of its layer.
func (s *Stream) exponentialFrom(x float64, layer int) float64 {
	widths := ziggurat()
	lower, upper := math.Exp(-widths[layer]), math.Exp(-widths[layer+1])
	switch {
	case layer == 0:
		return tail - math.Log(1-s.Uniform())
	case lower+s.Uniform()*(upper-lower) < math.Exp(-x):
		return x
	}
	return -math.Log(1 - s.Uniform()) // any fresh exponential draw serves
}
