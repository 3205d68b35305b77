package ngm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/numeric/krylov"
)

// stays solves (V + s) y = b: y is how long those who arrive as b stay in each
// infected cell, with later days discounted at the rate s. One sweep along the
// exits solves most models; loops and shedding are then iterated away.
type stays struct {
	exits   [][]exit // of each cell
	order   []int    // of the cells: upstream first
	hazards []float64
	leaving []float64 // the sum of each cell's hazards
	ignored []bool    // cells that nobody leaves, and that infect nobody

	x               []float64
	movements       program.Routine
	inflow, rest, y []float64
	probe           []float64 // positive, and with no pattern
	oneSweep        bool      // solves it, as the probe has shown
	failed          bool      // since it was last cleared
}

func newStays(l *linear, m *program.Machine) *stays {
	n := len(l.cells)
	s := &stays{
		exits: make([][]exit, n), leaving: make([]float64, n), ignored: make([]bool, n), x: m.Input(l.x), movements: m.Routine(l.movements),
		inflow: make([]float64, n), rest: make([]float64, n), y: make([]float64, n),
	}
	for i := range n {
		s.probe = append(s.probe, 1+math.Mod(float64(i)*math.Phi, 1))
	}
	for _, e := range l.exits {
		s.exits[e.from] = append(s.exits[e.from], e)
	}
	seen := make([]bool, n)
	var visit func(cell int)
	visit = func(cell int) {
		if cell >= 0 && !seen[cell] {
			seen[cell] = true
			for _, e := range s.exits[cell] {
				visit(e.to)
			}
			s.order = append(s.order, cell)
		}
	}
	for cell := range n {
		visit(cell)
	}
	slices.Reverse(s.order)
	return s
}

// update takes new hazards, and ignores the cells from which no way leads out.
func (s *stays) update(hazards []float64) {
	s.hazards, s.oneSweep = hazards, false
	for cell, exits := range s.exits {
		s.leaving[cell], s.ignored[cell] = 0, true
		for _, e := range exits {
			s.hazards[e.hazard] = max(s.hazards[e.hazard], 0)
			s.leaving[cell] += s.hazards[e.hazard]
		}
	}
	leadsOut := func(e exit) bool { return s.hazards[e.hazard] != 0 && (e.to < 0 || !s.ignored[e.to]) }
	for changed := true; changed; {
		changed = false
		for _, cell := range slices.Backward(s.order) {
			if s.ignored[cell] && slices.ContainsFunc(s.exits[cell], leadsOut) {
				s.ignored[cell], changed = false, true
			}
		}
	}
}

// sweep solves for the exits that lead downstream alone. y may be b.
func (s *stays) sweep(y, b []float64, discount float64) {
	copy(s.inflow, b)
	for _, cell := range s.order {
		y[cell] = 0
		if s.ignored[cell] {
			continue
		}
		y[cell] = s.inflow[cell] / (s.leaving[cell] + discount)
		for _, e := range s.exits[cell] {
			if e.to >= 0 {
				s.inflow[e.to] += s.hazards[e.hazard] * y[cell]
			}
		}
	}
}

// times sets dst to (V + discount) y.
func (s *stays) times(dst, y []float64, discount float64) {
	copy(s.x, y)
	floats.Sub(floats.ScaleTo(dst, discount, y), s.movements.Eval())
}

// solve returns y, which the next call overwrites.
func (s *stays) solve(b []float64, discount float64) []float64 {
	const sweeps = 20
	s.sweep(s.y, b, discount)
	if s.oneSweep {
		return s.y
	}
	for sweep := range sweeps {
		s.times(s.rest, s.y, discount)
		s.sweep(s.rest, floats.SubTo(s.rest, b, s.rest), discount)
		floats.Add(s.y, s.rest)
		if s.settled() {
			s.oneSweep = sweep == 0 && slices.Equal(b, s.probe)
			return s.y
		}
	}
	s.sweep(s.y, b, discount)
	swept := func(dst, y []float64) {
		s.times(dst, y, discount)
		s.sweep(dst, dst, discount)
	}
	s.failed = !krylov.GMRES(swept, s.y, slices.Clone(s.y), 1e-10) || s.failed
	return s.y
}

func (s *stays) settled() bool {
	noise := 0.0
	for _, y := range s.y {
		noise = max(noise, 1e-15*math.Abs(y))
	}
	for i, change := range s.rest {
		if !(math.Abs(change) <= 1e-13*math.Abs(s.y[i])+noise) {
			return false
		}
	}
	return true
}

// end reports whether every stay comes to an end under a discount. For a matrix with no
// positive entry off its diagonal, that is so exactly if (V + s) y = b has a positive solution for a positive b.
func (s *stays) end(discount float64) bool {
	s.failed, s.oneSweep = false, false
	for cell, y := range s.solve(s.probe, discount) {
		if !s.ignored[cell] && !(y > 0 && y <= math.MaxFloat64) {
			return false
		}
	}
	return !s.failed
}

// slowest is the least rate at which any cell is left.
func (s *stays) slowest() float64 {
	least := math.Inf(1)
	for cell, rate := range s.leaving {
		if !s.ignored[cell] {
			least = min(least, rate)
		}
	}
	return least
}
