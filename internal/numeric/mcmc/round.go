package mcmc

// A round is some iterations with one proposal.
type round struct {
	*proposal
	length, thinning int
	mostKept         int // of each chain
	kept             [Chains][][]float64
	jumps, taken     float64
}

// keep adds the chains' points, and thins them all once they are too many.
func (r *round) keep(points [][]float64) {
	r.length++
	if r.length%r.thinning != 0 {
		return
	}
	for c := range r.kept {
		r.kept[c] = append(r.kept[c], points[c])
	}
	if len(r.kept[0]) < r.mostKept {
		return
	}
	r.thinning *= 2
	for c, chain := range r.kept {
		for i := range r.mostKept / 2 {
			chain[i] = chain[2*i+1]
		}
		r.kept[c] = chain[:r.mostKept/2]
	}
}

func (r *round) laterHalves() (points [][]float64) {
	const most = 256 // of each chain
	for _, chain := range r.kept {
		for i := len(chain) / 2; i < len(chain); i += 1 + len(chain)/2/most {
			points = append(points, chain[i])
		}
	}
	return points
}
