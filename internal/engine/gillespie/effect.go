package gillespie

import (
	"container/heap"
	"maps"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
)

// An effect is all that an event of one reaction must update, in the order of the fields.
type effect struct {
	increments []increment // of the linear scalars
	scalars    []*scalar   // the others, to recompute, in topological order
	products   []product   // the propensities that are plain products
	reactions  []int       // those with any other propensity
	branches   []int       // of the tree, above all those propensities, children first
	conditions []*scalar   // of when rules, to test
}

// size is the number of operations in an effect.
func (e *effect) size() int {
	return len(e.increments) + len(e.scalars) + len(e.products) + len(e.reactions) + len(e.branches)
}

type increment struct {
	value *float64
	by    float64
}

// A product is a mass-action propensity, a × b × c. This commonest form is computed straight into its leaf of the tree.
type product struct{ leaf, a, b, c *float64 }

// one is the third factor of a product of two.
var one = new(1.0)

func (e *effect) applyIncrements() {
	for _, inc := range e.increments {
		*inc.value += inc.by
	}
}

func (e *effect) applyProducts() (outcome Outcome) {
	for i := range e.products {
		p := &e.products[i]
		propensity := *p.a * *p.b * *p.c
		if propensity < 0 {
			if propensity < minPropensity {
				outcome = BadPropensity
			}
			propensity = 0
		}
		*p.leaf = propensity
	}
	return outcome
}

// findEffect works out the effect of a reaction, and caches it there while memory allows.
func (s *Simulator) findEffect(r *reaction) *effect {
	const maxSimpleSize = 1000 // the events of a simple reaction do not count toward a pause, so they must be short
	e := new(effect)
	visited := e.propagate(r)
	if len(s.reactions) <= fanOut {
		// To redo a few propensities for nothing costs less than loops whose lengths the processor cannot predict.
		for i := range s.reactions {
			e.reactions = append(e.reactions, i)
		}
	}
	slices.Sort(e.reactions)
	e.reactions = slices.Compact(e.reactions)
	e.branches = s.branchesAbove(e.reactions)
	s.extractProducts(e)

	// Where every event touches everything, the effects of all reactions would not fit in memory.
	s.cachedSize += visited
	if s.cachedSize < MaxSize {
		onlyProducts := len(e.scalars)+len(e.reactions)+len(e.conditions) == 0
		r.effect = *e
		r.isSimple = !r.propensity.timed && onlyProducts && e.size() < maxSimpleSize
	}
	return e
}

// propagate follows an event through the graph, records what it changes, and returns how many scalars it visited.
// It stops where the changes to a linear scalar cancel, so that S + I + R does not make every event touch every propensity.
func (e *effect) propagate(r *reaction) (visited int) {
	change := map[*scalar]float64{} // the amount has a meaning only for a linear scalar
	var pending scalarHeap
	record := func(n *scalar, by float64) {
		if n.linear {
			e.increments = append(e.increments, increment{n.value, by})
		} else {
			e.scalars = append(e.scalars, n)
		}
		e.reactions = append(e.reactions, n.propensityOf...)
		if n.isCondition {
			e.conditions = append(e.conditions, n)
		}
		for _, d := range n.dependents {
			if _, seen := change[d.scalar]; !seen {
				heap.Push(&pending, d.scalar)
			}
			change[d.scalar] += d.weight * by
		}
	}
	if r.from != nil {
		record(r.from, -1)
	}
	if r.to != nil {
		record(r.to, 1)
	}
	if r.total != nil {
		record(r.total, 1)
	}
	for pending.Len() > 0 {
		n := heap.Pop(&pending).(*scalar)
		if !n.linear || change[n] != 0 {
			record(n, change[n])
		}
	}
	return len(change)
}

// branchesAbove lists the ancestors in the tree of some reactions' leaves, children first.
func (s *Simulator) branchesAbove(reactions []int) []int {
	seen := map[int]bool{}
	for _, i := range reactions {
		for branch := parent(s.tree.firstLeaf + i); branch >= 0 && !seen[branch]; branch = parent(branch) {
			seen[branch] = true
		}
	}
	branches := slices.Sorted(maps.Keys(seen))
	slices.Reverse(branches)
	return branches
}

// extractProducts moves the mass-action reactions of an effect to its products, and drops the scalars that those replace.
func (s *Simulator) extractProducts(e *effect) {
	replaced := map[*scalar]bool{}
	others := e.reactions[:0]
	for _, i := range e.reactions {
		factors, multiplications := s.reactions[i].asProduct()
		if factors == nil {
			others = append(others, i)
			continue
		}
		p := product{leaf: s.tree.leaf(i), a: factors[0].value, b: factors[1].value, c: one}
		if len(factors) == 3 {
			p.c = factors[2].value
		}
		e.products = append(e.products, p)
		for _, n := range multiplications {
			replaced[n] = true
		}
	}
	e.reactions = others
	e.scalars = slices.DeleteFunc(e.scalars, func(n *scalar) bool { return replaced[n] })
}

// asProduct recognises a propensity a × b or (a × b) × c that has the reaction's source among its factors,
// and whose multiplications nothing else reads. It returns nil for any other.
func (r *reaction) asProduct() (factors, multiplications []*scalar) {
	outer := r.propensity
	if !outer.isPlainMultiplication() || len(outer.dependents) != 0 || len(outer.propensityOf) != 1 {
		return nil, nil
	}
	factors = outer.args
	multiplications = []*scalar{outer}
	inner := outer.args[0]
	if inner.isPlainMultiplication() && len(inner.dependents) == 1 && len(inner.propensityOf) == 0 {
		factors = []*scalar{inner.args[0], inner.args[1], outer.args[1]}
		multiplications = append(multiplications, inner)
	}
	if !slices.Contains(factors, r.from) {
		return nil, nil
	}
	return factors, multiplications
}

// isPlainMultiplication reports whether n is a multiplication that is neither timed nor a condition.
func (n *scalar) isPlainMultiplication() bool {
	return n.args != nil && n.weights == nil && n.op == expr.OpMul && !n.timed && !n.isCondition
}

// A scalarHeap is a heap.Interface that yields scalars in topological order.
type scalarHeap []*scalar

func (h scalarHeap) Len() int           { return len(h) }
func (h scalarHeap) Less(i, j int) bool { return h[i].order < h[j].order }
func (h scalarHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *scalarHeap) Push(n any)        { *h = append(*h, n.(*scalar)) }

func (h *scalarHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
