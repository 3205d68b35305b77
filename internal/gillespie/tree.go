package gillespie

import "container/heap"

const fanOut = 8

// A tree holds the rates in its leaves, and in each branch the sum of its
// children. A change or a draw takes a step for each factor of 8 in their number.
type tree struct {
	sums      []float64 // the root first, then level by level
	firstLeaf int
}

func newTree(leaves int) tree {
	firstLeaf := 1
	for width := fanOut; width < leaves; width *= fanOut {
		firstLeaf += width
	}
	return tree{make([]float64, firstLeaf*fanOut+1), firstLeaf}
}

func (t *tree) leaf(i int) *float64 { return &t.sums[t.firstLeaf+i] }

// parent is -1 for the root.
func (*tree) parent(node int) int { return (node+fanOut-1)/fanOut - 1 }

func (t *tree) children(branch int) *[fanOut]float64 {
	return (*[fanOut]float64)(t.sums[branch*fanOut+1:])
}

func (t *tree) add(branch int) {
	c := t.children(branch)
	t.sums[branch] = ((c[0] + c[1]) + (c[2] + c[3])) + ((c[4] + c[5]) + (c[6] + c[7]))
}

// draw finds the leaf in whose share of the total x lies. It is -1 if rounding has put x past them all.
func (t *tree) draw(x float64) int {
	node := 0
	for node < t.firstLeaf {
		c, i := t.children(node), 0
		for ; x >= c[i]; i++ {
			if x -= c[i]; i == fanOut-1 {
				return -1
			}
		}
		node = node*fanOut + 1 + i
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
