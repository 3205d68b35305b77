package gillespie

import "container/heap"

const fanOut = 8

// A tree holds the rates in its leaves, and in each branch the sum of its
// children. A change or a draw takes a step for each factor of 8 in their number.
type tree struct {
	sums      []float64             // the root first, then level by level
	edges     [][fanOut + 1]float64 // of each branch: where each child's share begins
	firstLeaf int
	// guesses holds the child of the root that each part of [0, 1) led to last.
	// A guess is only checked against the newest rates, so the processor can start on its event early.
	guesses [256]uint8
}

func newTree(leaves int) tree {
	firstLeaf := 1
	for width := fanOut; width < leaves; width *= fanOut {
		firstLeaf += width
	}
	return tree{sums: make([]float64, firstLeaf*fanOut+1), edges: make([][fanOut + 1]float64, firstLeaf), firstLeaf: firstLeaf}
}

func (t *tree) leaf(i int) *float64 { return &t.sums[t.firstLeaf+i] }

// parent is -1 for the root.
func (*tree) parent(node int) int { return (node+fanOut-1)/fanOut - 1 }

func (t *tree) add(branch int) {
	c, e := (*[fanOut]float64)(t.sums[branch*fanOut+1:]), &t.edges[branch]
	e1 := c[0]
	e2 := e1 + c[1]
	e3 := e2 + c[2]
	e4 := e3 + c[3]
	e5 := e4 + c[4]
	e6 := e5 + c[5]
	e7 := e6 + c[6]
	sum := e7 + c[7]
	e[1], e[2], e[3], e[4], e[5], e[6], e[7], e[8] = e1, e2, e3, e4, e5, e6, e7, sum
	t.sums[branch] = sum
}

// draw picks a leaf by a number from [0, 1). It is -1 if rounding has put that past them all.
func (t *tree) draw(u float64) int {
	x, node, guess := u*t.sums[0], 0, &t.guesses[uint8(u*256)]
	for i := int(*guess % fanOut); node < t.firstLeaf; i = 0 {
		e := &t.edges[node]
		if x < e[i] || x >= e[i+1] {
			for i = 0; x >= e[i+1]; i++ {
				if i == fanOut-1 {
					return -1
				}
			}
			if node == 0 {
				*guess = uint8(i)
			}
		}
		x, node = x-e[i], node*fanOut+1+i
	}
	return node - t.firstLeaf
}

// A queue gives numbers back in the order in which they must be computed.
type queue []*number

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].order < q[j].order }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*number)) }
func (q *queue) add(n *number)     { heap.Push(q, n) }
func (q *queue) take() *number     { return heap.Pop(q).(*number) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
