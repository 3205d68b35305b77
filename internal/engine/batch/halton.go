package batch

import (
	"math/big"
	"math/rand/v2"
)

// halton is one dimension of a Halton sequence in which every digit has a random
// permutation of its own (Owen 2017, "A randomized Halton algorithm in R").
// Each point is uniform, and together they fill a space more evenly than chance.
type halton struct {
	base   uint32
	digits [][]float64 // what each digit adds at each place
	zeros  []float64   // what the places from each on add, if their digits are 0
}

func newHalton(dimensions int, seed uint64) []halton {
	sequences, base := make([]halton, dimensions), 1
	for d := range sequences {
		base = nextPrime(base)
		h := halton{base: uint32(base)}
		random := rand.New(rand.NewPCG(seed, uint64(d)))
		for placeValue := 1 / float64(base); placeValue > 0x1p-50; placeValue /= float64(base) {
			place := make([]float64, base)
			for digit, image := range random.Perm(base) {
				place[digit] = float64(image) * placeValue
			}
			h.digits = append(h.digits, place)
		}
		h.zeros = make([]float64, len(h.digits)+1)
		for place := len(h.digits) - 1; place >= 0; place-- {
			h.zeros[place] = h.zeros[place+1] + h.digits[place][0]
		}
		sequences[d] = h
	}
	return sequences
}

func nextPrime(after int) int {
	n := after + 1
	for !big.NewInt(int64(n)).ProbablyPrime(0) { // which is exact below 2⁶⁴
		n++
	}
	return n
}

// at returns point i, within [0, 1).
func (h *halton) at(i int) float64 {
	sum, place := 0.0, 0
	for rest := uint32(i); rest > 0; rest, place = rest/h.base, place+1 {
		sum += h.digits[place][rest%h.base]
	}
	return min(sum+h.zeros[place], 1-0x1p-53)
}
