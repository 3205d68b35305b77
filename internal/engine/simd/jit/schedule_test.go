package jit

import (
	"slices"
	"testing"
)

func TestSchedule(t *testing.T) {
	const x, y, p, q = 0x100, 0x200, 0x300, 0x400 // addresses, which nothing reads here
	for _, c := range []struct {
		name  string
		build func(g *Graph, a, b *Value) (want []*Value)
	}{
		{"arguments come first", func(g *Graph, a, b *Value) []*Value {
			sum := g.Do(Add, a, b)
			square := g.Do(Mul, sum, sum)
			g.Store(p, square, 0)
			return []*Value{sum, square}
		}},
		{"dead and overwritten stores are dropped", func(g *Graph, a, b *Value) []*Value {
			g.Store(y, g.Do(Add, a, b), 0)
			g.Store(p, g.Do(Sub, a, b), 0)
			g.Store(p, g.Do(Div, a, b), 0)
			return []*Value{g.Load(p)}
		}},
		{"stores go by rank", func(g *Graph, a, b *Value) []*Value {
			sum, difference := g.Do(Add, a, b), g.Do(Sub, a, b)
			g.Store(p, sum, 2)
			g.Store(q, difference, 1)
			return []*Value{difference, sum}
		}},
		{"a repeated product is computed once", func(g *Graph, a, b *Value) []*Value {
			product := g.Do(Mul, a, b)
			g.Store(p, product, 0)
			g.Store(q, g.Do(Mul, a, b), 0)
			return []*Value{product}
		}},
		{"a group is interleaved", func(g *Graph, a, b *Value) []*Value {
			first, second := g.Do(Add, a, b), g.Do(Sub, a, b)
			afterFirst := g.Do(Div, first, a)
			g.Interleave(first, second)
			g.Store(p, afterFirst, 0)
			g.Store(q, second, 0)
			return []*Value{first, second, afterFirst}
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			g := NewFunction(widthAVX2).NewGraph()
			want := c.build(g, g.Load(x), g.Load(y))
			if got := g.schedule(func(address uintptr) bool { return address != y }); !slices.Equal(got, want) {
				t.Errorf("got the steps %v, want %v", got, want)
			}
		})
	}
}
