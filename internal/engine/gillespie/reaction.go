package gillespie

import (
	"maps"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
)

// A reaction is one cell of a transition: one person's move.
type reaction struct {
	rate     *number
	from, to *number // nil for the outside
	total    *number // nil unless something reads it
	timed    []*number
	effect   effect // worked out at its first event
	isPlain  bool   // its rate is not timed, and its effect is a few shifts and products
}

// An effect is all that an event changes, in order.
type effect struct {
	shifts   []shift
	numbers  []*number
	products []product
	rates    []int // that are no products
	branches []int // of the tree, above those rates
	watched  []*number
}

func (e *effect) size() int {
	return len(e.shifts) + len(e.numbers) + len(e.products) + len(e.rates) + len(e.branches)
}

type shift struct {
	value *float64
	by    float64
}

// A product is a rate of the commonest form, a × b × c, which goes straight to its leaf.
type product struct{ leaf, a, b, c *float64 }

var one = new(1.0)

// asProduct recognises a rate that has its source as a factor, and whose parts nothing else reads.
func (r *reaction) asProduct() (factors, parts []*number) {
	isPart := func(n *number, readers int) bool {
		return n.args != nil && n.weights == nil && n.op == expr.OpMul && !n.timed && !n.watched && len(n.readers) == readers && len(n.rateOf) == 1-readers
	}
	if !isPart(r.rate, 0) {
		return nil, nil
	}
	factors, parts = r.rate.args, []*number{r.rate}
	if inner := factors[0]; isPart(inner, 1) {
		factors, parts = []*number{inner.args[0], inner.args[1], factors[1]}, append(parts, inner)
	}
	if !slices.Contains(factors, r.from) {
		return nil, nil
	}
	return factors, parts
}

// effectOf follows an event through the graph. It stops where the changes to a
// sum cancel, so that S + I + R does not make every event touch every rate.
func (s *Simulator) effectOf(r *reaction) *effect {
	e, changed := new(effect), map[*number]float64{}
	var waiting queue
	touch := func(n *number, by float64) {
		if n.counted {
			e.shifts = append(e.shifts, shift{n.value, by})
		} else {
			e.numbers = append(e.numbers, n)
		}
		e.rates = append(e.rates, n.rateOf...)
		if n.watched {
			e.watched = append(e.watched, n)
		}
		for _, reader := range n.readers {
			if _, known := changed[reader.number]; !known {
				waiting.add(reader.number)
			}
			changed[reader.number] += reader.weight * by
		}
	}
	for i, cell := range []*number{r.from, r.to, r.total} {
		if cell != nil {
			touch(cell, []float64{-1, 1, 1}[i])
		}
	}
	for waiting.Len() > 0 {
		if n := waiting.take(); !n.counted || changed[n] != 0 {
			touch(n, changed[n])
		}
	}

	// To redo a few rates for nothing costs less than loops whose lengths the processor cannot foresee.
	for i := 0; i < len(s.reactions) && len(s.reactions) <= fanOut; i++ {
		e.rates = append(e.rates, i)
	}
	slices.Sort(e.rates)
	e.rates = slices.Compact(e.rates)
	branches, inlined := map[int]bool{}, map[*number]bool{}
	e.rates = slices.DeleteFunc(e.rates, func(i int) bool {
		for branch := s.tree.parent(s.tree.firstLeaf + i); branch >= 0 && !branches[branch]; branch = s.tree.parent(branch) {
			branches[branch] = true
		}
		factors, parts := s.reactions[i].asProduct()
		if factors != nil {
			p := product{s.tree.leaf(i), factors[0].value, factors[1].value, one}
			if len(factors) == 3 {
				p.c = factors[2].value
			}
			e.products, inlined[parts[0]], inlined[parts[len(parts)-1]] = append(e.products, p), true, true
		}
		return factors != nil
	})
	e.numbers = slices.DeleteFunc(e.numbers, func(n *number) bool { return inlined[n] })
	e.branches = slices.Sorted(maps.Keys(branches))
	slices.Reverse(e.branches)
	// Where every event touches everything, the effects of all would not fit in memory.
	s.remembered += len(changed)
	if s.remembered < MaxSize {
		r.effect, r.isPlain = *e, !r.rate.timed && len(e.numbers)+len(e.rates)+len(e.watched) == 0 && e.size() < 1000
	}
	return e
}
