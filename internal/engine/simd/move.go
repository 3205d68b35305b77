package simd

import "github.com/kermack/kermack/internal/lang/expr"

// A run is a stretch of an index that counts up by one.
type run struct{ at, index, length int }

// runs splits index into runs, leaving out its negative entries.
func runs(index []int32) []run {
	var all []run
	for at, i := range index {
		switch last := len(all) - 1; {
		case i < 0:
		case last >= 0 && all[last].at+all[last].length == at && all[last].index+all[last].length == int(i):
			all[last].length++
		default:
			all = append(all, run{at, int(i), 1})
		}
	}
	return all
}

// shortRun is the mean length below which a kernel call for each run costs
// more than a loop over the elements.
const shortRun = 8

// Gather binds dst[i] = src[index[i]], where an element is width values.
func (s *Set) Gather(dst, src []float64, index []int32, width int) Code {
	all := runs(index)
	if width == 1 && len(dst) < shortRun*len(all) {
		return Call(func() {
			for at, i := range index {
				dst[at] = src[i]
			}
		})
	}
	var code Code
	for _, r := range all {
		n := r.length * width
		code = append(code, s.Map(expr.OpCopy, dst[r.at*width:][:n], src[r.index*width:][:n])...)
	}
	return code
}

// Scatter binds dst[j] = the sum of the src[i] whose index[i] is j, where an
// element is width values. A negative index drops its element.
func (s *Set) Scatter(dst, src []float64, index []int32, width int) Code {
	all := runs(index)
	if width == 1 && len(src) < shortRun*len(all) {
		return Call(func() {
			clear(dst)
			for at, i := range index {
				if i >= 0 {
					dst[i] += src[at]
				}
			}
		})
	}
	code := s.Map(expr.OpCopy, dst, Alloc(len(dst)))
	for _, r := range all {
		sum := dst[r.index*width:][:r.length*width]
		code = append(code, s.Map(expr.OpAdd, sum, sum, src[r.at*width:][:len(sum)])...)
	}
	return code
}
