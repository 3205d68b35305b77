package simd

import "github.com/kermack/kermack/internal/lang/expr"

// A span is a stretch of an index array that counts up by one, so that a single kernel can move it.
type span struct {
	position int // of its first entry in the array
	index    int // that entry
	length   int
}

// spansOf splits an index array into spans, leaving out its negative entries.
func spansOf(index []int32) (spans []span) {
	for position, i := range index {
		if i < 0 {
			continue
		}
		if len(spans) > 0 {
			last := &spans[len(spans)-1]
			if last.position+last.length == position && last.index+last.length == int(i) {
				last.length++
				continue
			}
		}
		spans = append(spans, span{position: position, index: int(i), length: 1})
	}
	return spans
}

// shortSpan is the mean length below which a kernel for each span costs more than a Go loop over the elements.
const shortSpan = 8

// Gather binds dst[i] = src[index[i]], where an element is width values.
func (s *Set) Gather(dst, src []float64, index []int32, width int) Code {
	spans := spansOf(index)
	if width == 1 && len(dst) < shortSpan*len(spans) {
		return Call(func() {
			for position, i := range index {
				dst[position] = src[i]
			}
		})
	}
	var code Code
	for _, sp := range spans {
		n := sp.length * width
		code = append(code, s.Map(expr.OpCopy, dst[sp.position*width:][:n], src[sp.index*width:][:n])...)
	}
	return code
}

// Scatter binds dst[j] = the sum of the src[i] whose index[i] is j, where an
// element is width values. A negative index drops its element.
func (s *Set) Scatter(dst, src []float64, index []int32, width int) Code {
	spans := spansOf(index)
	if width == 1 && len(src) < shortSpan*len(spans) {
		return Call(func() {
			clear(dst)
			for position, i := range index {
				if i >= 0 {
					dst[i] += src[position]
				}
			}
		})
	}
	zeros := Alloc(len(dst))
	code := s.Map(expr.OpCopy, dst, zeros)
	for _, sp := range spans {
		sum := dst[sp.index*width:][:sp.length*width]
		code = append(code, s.Map(expr.OpAdd, sum, sum, src[sp.position*width:][:len(sum)])...)
	}
	return code
}
