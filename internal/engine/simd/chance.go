package simd

import (
	"math"
	"unsafe"

	"github.com/kermack/kermack/internal/engine/rng"
)

// Streams is a random stream for each lane. Every Line lanes have a block of lines: the
// words of their generators, then what a Race keeps, then room for the kernels to work in.
type Streams struct {
	lanes  int
	memory []float64
}

// The lines of a block, which the generator knows too.
const (
	lineTime = 4 + iota
	lineWait
	lineChoice
	blockLines = 16
)

// NewStreams makes room for one stream, or for whole lines of them.
func NewStreams(lanes int) *Streams { return &Streams{lanes, Alloc(Padded(lanes) * blockLines)} }

func (s *Streams) at(lane, line int) *float64 {
	return &s.memory[(lane/Line*blockLines+line)*Line+lane%Line]
}

// Get returns a copy of a lane's stream.
func (s *Streams) Get(lane int) rng.Stream {
	word := func(i int) uint64 { return math.Float64bits(*s.at(lane, i)) }
	return rng.Stream{A: word(0), B: word(1), C: word(2), D: word(3)}
}

// Put replaces a lane's stream.
func (s *Streams) Put(lane int, stream rng.Stream) {
	for i, word := range [...]uint64{stream.A, stream.B, stream.C, stream.D} {
		*s.at(lane, i) = math.Float64frombits(word)
	}
}

// OfLeaving binds dst[i] = rng.OfLeaving(hazards[i]).
func (s *Set) OfLeaving(dst, hazards []float64) Code {
	return s.bind(elementwise(dst, hazards), codeOfLeaving, func(*instruction) {
		for i, hazard := range hazards {
			dst[i] = rng.OfLeaving(hazard)
		}
	})
}

// Binomial binds a draw of each dst[i] from trials[i] and chances[i], cell after cell, each lane from its own stream.
func (s *Set) Binomial(dst, trials, chances []float64, streams *Streams) Code {
	in, code := elementwise(dst, trials, chances), codeBinomial
	in.c, in.n, in.rows = &streams.memory[0], streams.lanes, len(dst)/streams.lanes
	if in.n%Line != 0 || in.rows == 0 {
		code = inGo
	}
	return s.bind(in, code, func(*instruction) {
		for lane := range streams.lanes {
			stream := streams.Get(lane)
			for i := lane; i < len(dst); i += streams.lanes {
				dst[i] = stream.Binomial(trials[i], chances[i])
			}
			streams.Put(lane, stream)
		}
	})
}

// IsVector reports whether the set has vector instructions.
func (s *Set) IsVector() bool { return s.run != nil }

// Race is the direct method of Gillespie (1977) in every lane at once. Only vector sets have it:
// in plain Go, one run after another is quicker.
type Race struct {
	streams *Streams
	code    Code
	header  struct {
		stop    float64
		running uint64
	}
}

// Race binds the rates of some events, and a register that says which of them each lane makes.
func (s *Set) Race(fired, rates []float64, streams *Streams) *Race {
	r := &Race{streams: streams}
	in := instruction{dst: &fired[0], a: &rates[0], b: (*float64)(unsafe.Pointer(&r.header)), c: &streams.memory[0], n: streams.lanes, rows: len(rates) / streams.lanes}
	r.code = s.bind(in, codeRace, nil)
	return r
}

// Begin puts every lane at a time, before its stream's first event.
func (r *Race) Begin(t float64) {
	for lane := range r.streams.lanes {
		stream, first := r.streams.Get(lane), [1]rng.Event{}
		stream.Events(first[:])
		r.streams.Put(lane, stream)
		*r.streams.at(lane, lineTime), *r.streams.at(lane, lineWait), *r.streams.at(lane, lineChoice) = t, first[0].Wait, first[0].Choice
	}
}

// Next takes each lane to its next event, which it marks with a 1 in fired, or else to stop. A lane with
// a negative or undefined rate goes to stop. It reports whether any lane had an event.
func (r *Race) Next(stop float64) bool {
	r.header.stop, r.header.running = stop, 0
	r.code.Run()
	return r.header.running != 0
}
