package simd

import (
	"unsafe"

	"github.com/kermack/kermack/internal/engine/rng"
)

// SSABatch is one step of the stochastic simulation algorithm, the direct method of Gillespie (1977), in every lane at once.
// With the rates a₁, a₂, … and their total a₀, a lane's next rng.Event happens after the time Wait / a₀,
// and fires the first transition j for which a₁ + … + aⱼ > Choice × a₀.
//
// The caller applies the transitions and updates the rates between steps.
// Only vector sets have this kernel: in plain Go, one run after another is faster.
type SSABatch struct {
	streams *Streams
	code    Code
	control struct { // the kernel depends on this layout
		stop     float64 // the time at which the lanes halt
		anyFired uint64  // set to 1 by the kernel if a lane has an event
	}
}

// SSABatch binds two registers with a cell for each transition: rates to read, and fired to write.
func (s *Set) SSABatch(fired, rates []float64, streams *Streams) *SSABatch {
	b := &SSABatch{streams: streams}
	in := instruction{
		dst:  &fired[0],
		a:    &rates[0],
		b:    (*float64)(unsafe.Pointer(&b.control)),
		c:    &streams.memory[0],
		n:    streams.lanes,
		rows: len(rates) / streams.lanes,
	}
	b.code = s.bind(in, codeSSA, nil)
	return b
}

// Begin sets the time of every lane, and draws its first event.
func (b *SSABatch) Begin(t float64) {
	for lane := range b.streams.lanes {
		var first [1]rng.Event
		stream := b.streams.Get(lane)
		stream.Events(first[:])
		b.streams.Put(lane, stream)
		*b.streams.at(lane, lineTime) = t
		*b.streams.at(lane, lineWait) = first[0].Wait
		*b.streams.at(lane, lineChoice) = first[0].Choice
	}
}

// Next takes each lane to its next event, and sets fired to 1 for that transition and 0 for the others.
// A lane whose event is not before stop goes to stop, and keeps the rest of its wait. A lane with
// a negative or undefined rate goes to stop too. It reports whether any lane had an event.
func (b *SSABatch) Next(stop float64) bool {
	b.control.stop = stop
	b.control.anyFired = 0
	b.code.Run()
	return b.control.anyFired != 0
}
