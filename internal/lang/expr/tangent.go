package expr

import (
	"maps"
	"slices"
)

// Differentiator returns a function that gives a graph's exact derivative in
// the direction where each node among the seeds changes as its seed says
// (forward-mode automatic differentiation).
func Differentiator(seeds map[*Node]*Node) func(*Node) *Node { return differentiator(seeds, false) }

// DifferentiatorHoldingDivisors is a Differentiator that takes every divisor for a constant.
func DifferentiatorHoldingDivisors(seeds map[*Node]*Node) func(*Node) *Node {
	return differentiator(seeds, true)
}

func differentiator(seeds map[*Node]*Node, holdDivisors bool) func(*Node) *Node {
	done := maps.Clone(seeds) // nil stands for a derivative that is 0 by structure
	var tangent func(*Node) *Node
	tangent = func(n *Node) *Node {
		d, known := done[n]
		if known {
			return d
		}
		tangents := make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			if i == 0 || !holdDivisors || !n.IsDivision() {
				tangents[i] = tangent(arg)
			}
		}
		if slices.ContainsFunc(tangents, func(d *Node) bool { return d != nil }) {
			d = chainRule(n, tangents)
		}
		done[n] = d
		return d
	}
	return func(n *Node) *Node { return orZero(tangent(n), n) }
}

func orZero(d, like *Node) *Node {
	if d == nil {
		return Fill(0, like.Size)
	}
	return d
}

// chainRule gives the derivative of n from those of its arguments, not all of them nil.
func chainRule(n *Node, tangents []*Node) *Node {
	switch {
	case n.Kind == KindLookup:
		return nil
	case n.Kind == KindMix || n.Kind == KindMap && n.Op == OpMul:
		return sumPartials(tangents,
			func(d *Node) *Node { return n.With(d, n.Args[1]) },
			func(d *Node) *Node { return n.With(n.Args[0], d) })
	case n.Kind == KindMap && n.Op != OpAdd && n.Op != OpSub:
		return chainRuleMap(n, tangents)
	}
	for i := range tangents { // what is left is linear
		tangents[i] = orZero(tangents[i], n.Args[i])
	}
	return n.With(tangents...)
}

// sumPartials adds what each argument that changes contributes.
func sumPartials(tangents []*Node, terms ...func(d *Node) *Node) *Node {
	sum := Const(0)
	for i, d := range tangents {
		if d != nil {
			sum = Add(sum, terms[i](d))
		}
	}
	return sum
}

func chainRuleMap(n *Node, tangents []*Node) *Node {
	a, b, zero := n.Args[0], n.Args[len(n.Args)-1], Const(0)
	either := func(condition *Node, yes, no int) *Node {
		return Select(condition, orZero(tangents[yes], n), orZero(tangents[no], n))
	}
	switch n.Op {
	case OpDiv: // 0/0 is 0 and stays so: an empty group remains empty
		top := sumPartials(tangents, func(d *Node) *Node { return d }, func(d *Node) *Node { return Neg(Mul(n, d)) })
		return Select(b, Div(top, b), zero)
	case OpMin:
		return either(Less(b, a), 1, 0)
	case OpMax:
		return either(Less(a, b), 1, 0)
	case OpSelect:
		return either(a, 1, 2)
	case OpAbs:
		return Select(Less(a, zero), Neg(tangents[0]), tangents[0])
	case OpSqrt:
		return Div(tangents[0], Add(n, n))
	case OpExp:
		return Mul(n, tangents[0])
	case OpLog:
		return Div(tangents[0], a)
	case OpSin:
		return Mul(Map(OpCos, a), tangents[0])
	case OpCos:
		return Neg(Mul(Map(OpSin, a), tangents[0]))
	case OpPow: // the selections keep 0 × ∞ away from a base of 0
		return sumPartials(tangents,
			func(d *Node) *Node {
				return Select(Mul(b, d), Mul(Mul(b, d), Map(OpPow, a, Sub(b, Const(1)))), zero)
			},
			func(d *Node) *Node { return Select(Mul(n, d), Mul(Mul(n, d), Map(OpLog, a)), zero) })
	}
	return nil // comparisons and floor are flat
}
