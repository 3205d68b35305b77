// Package digraph searches directed graphs whose nodes are the numbers from 0. It keeps them in
// flat slices and does not recurse, so that graphs of millions of nodes cost little.
package digraph

import "slices"

// Graph lists, for each node, the nodes that its edges lead to.
type Graph [][]int32

// New returns a graph with no edges.
func New(nodes int) Graph { return make(Graph, nodes) }

// Link adds an edge.
func (g Graph) Link(from, to int) { g[from] = append(g[from], int32(to)) }

// Has reports whether there is an edge.
func (g Graph) Has(from, to int) bool { return slices.Contains(g[from], int32(to)) }

// Reversed returns the graph with every edge turned round.
func (g Graph) Reversed() Graph {
	reversed := New(len(g))
	for from, targets := range g {
		for _, to := range targets {
			reversed.Link(int(to), from)
		}
	}
	return reversed
}

// Mark marks the roots, and all that they lead to without passing a node that was marked before.
// It returns the nodes that it has marked.
func (g Graph) Mark(marked []bool, roots ...int) (found []int) {
	visit := func(node int) {
		if !marked[node] {
			marked[node] = true
			found = append(found, node)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	for i := 0; i < len(found); i++ {
		for _, next := range g[found[i]] {
			visit(int(next))
		}
	}
	return found
}

// Reach marks the roots and all that they lead to.
func (g Graph) Reach(roots ...int) []bool {
	reached := make([]bool, len(g))
	g.Mark(reached, roots...)
	return reached
}

// Postorder lists the nodes so that each comes after those that it leads to, but for cycles.
func (g Graph) Postorder() (order []int) {
	type visit struct{ node, nextEdge int }
	seen := make([]bool, len(g))
	for root := range g {
		if seen[root] {
			continue
		}
		seen[root] = true
		for stack := []visit{{node: root}}; len(stack) > 0; {
			top := &stack[len(stack)-1]
			if top.nextEdge == len(g[top.node]) {
				order = append(order, top.node)
				stack = stack[:len(stack)-1]
				continue
			}
			next := int(g[top.node][top.nextEdge])
			top.nextEdge++
			if !seen[next] {
				seen[next] = true
				stack = append(stack, visit{node: next})
			}
		}
	}
	return order
}

// StrongComponents lists the largest sets of nodes that all lead to each other, by Kosaraju's
// algorithm. Each comes before those that it leads to.
func (g Graph) StrongComponents() (components [][]int) {
	reversed, marked := g.Reversed(), make([]bool, len(g))
	for _, node := range slices.Backward(g.Postorder()) {
		if !marked[node] {
			components = append(components, reversed.Mark(marked, node))
		}
	}
	return components
}
