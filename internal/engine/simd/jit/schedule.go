package jit

import (
	"cmp"
	"slices"
)

// schedule returns the steps of a graph: the values that its live stores depend on, each after its arguments.
// It fills in their stores and uses. isLive reports whether an address is read after the graph.
func (g *Graph) schedule(isLive func(address uintptr) bool) []*Value {
	// Only the last store to each address counts.
	var live []store
	overwritten := map[uintptr]bool{}
	for _, s := range slices.Backward(g.stores) {
		if !overwritten[s.address] && isLive(s.address) {
			live = append(live, s)
			s.value.stores = append(s.value.stores, s.address)
		}
		overwritten[s.address] = true
	}
	slices.Reverse(live)
	slices.SortStableFunc(live, func(a, b store) int { return cmp.Compare(a.rank, b.rank) })

	var steps []*Value
	for _, s := range live {
		steps = appendSteps(steps, s.value)
	}
	return steps
}

// appendSteps schedules v and its group, after their arguments. A load is a step
// only if it must be stored elsewhere. Otherwise the allocator reads it where it is needed.
func appendSteps(steps []*Value, v *Value) []*Value {
	if v.scheduled || v.op == load && v.stores == nil {
		return steps
	}
	group := v.group
	if group == nil {
		group = []*Value{v}
	}
	for _, member := range group {
		member.scheduled = true
		for _, arg := range member.args {
			steps = appendSteps(steps, arg)
		}
	}
	for _, member := range group {
		for _, arg := range member.args {
			arg.uses = append(arg.uses, len(steps))
		}
		steps = append(steps, member)
	}
	return steps
}
