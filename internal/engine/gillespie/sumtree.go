package gillespie

// fanOut is the number of children of a branch. update is unrolled for it.
const fanOut = 8

// A sumTree holds the propensities in its leaves, and in each branch the sum of its children.
// To change or to choose one of n leaves takes log₈ n steps.
type sumTree struct {
	sums       []float64             // the root first, then level by level
	cumulative [][fanOut + 1]float64 // for each branch, the sums of its first 0, 1, … 8 children
	firstLeaf  int                   // in sums; it is also the number of branches
	// guesses holds the child of the root that each 256th of [0, 1) last led to. The newest sums
	// only have to confirm a guess, so the processor can speculate on the event before they are ready.
	guesses [256]uint8
}

func newSumTree(leaves int) sumTree {
	branches := 1
	for width := fanOut; width < leaves; width *= fanOut {
		branches += width
	}
	return sumTree{
		sums:       make([]float64, branches*fanOut+1),
		cumulative: make([][fanOut + 1]float64, branches),
		firstLeaf:  branches,
	}
}

// leaf returns the place of the ith leaf. After writing there, update its ancestors, children first.
func (t *sumTree) leaf(i int) *float64 { return &t.sums[t.firstLeaf+i] }

// parent returns the index of a node's parent, or -1 for the root.
func parent(node int) int { return (node+fanOut-1)/fanOut - 1 }

// update recomputes a branch from its children.
func (t *sumTree) update(branch int) {
	child := (*[fanOut]float64)(t.sums[branch*fanOut+1:])
	c := &t.cumulative[branch]
	c1 := child[0]
	c2 := c1 + child[1]
	c3 := c2 + child[2]
	c4 := c3 + child[3]
	c5 := c4 + child[4]
	c6 := c5 + child[5]
	c7 := c6 + child[6]
	sum := c7 + child[7]
	c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8] = c1, c2, c3, c4, c5, c6, c7, sum
	t.sums[branch] = sum
}

// search returns the first leaf at which the cumulative sum exceeds u × total, for u in [0, 1).
// It returns -1 if rounding error has put that beyond the last.
func (t *sumTree) search(u float64) int {
	x := u * t.sums[0]
	guess := &t.guesses[uint8(u*256)]
	node := 0
	child := int(*guess % fanOut)
	for node < t.firstLeaf {
		c := &t.cumulative[node]
		if x < c[child] || x >= c[child+1] {
			for child = 0; x >= c[child+1]; child++ {
				if child == fanOut-1 {
					return -1
				}
			}
			if node == 0 {
				*guess = uint8(child)
			}
		}
		x -= c[child]
		node = node*fanOut + 1 + child
		child = 0
	}
	return node - t.firstLeaf
}
