package fit

import "math"

// unitMargin keeps a coordinate off 0 and 1, where its logit would be infinite.
const unitMargin = 1e-12

// sinhRate is the c of the transform sinh(cu) / sinh(c), which is nearly logarithmic
// from 1 down to about a fiftieth, and nearly linear below that.
const sinhRate = 5

var twiceSinhOfRate = 2 * math.Sinh(sinhRate)

// fromUnit maps u in [0, 1] onto the bounds, and also returns dx/du. Where the bounds
// span orders of magnitude, equal steps in u are about equal ratios in x:
//
//	(−∞, ∞)               x = median + 2 scale logit(u)
//	[low, ∞)              x = low + scale u / (1 − u)
//	[0, high]             x = high sinh(cu) / sinh(c)
//	[low, high], low > 0  x = low (high / low)^u
//	[low, high], low < 0  x = low + u (high − low)
//
// The parameter's zoom, if it has one, is applied to u first.
func (f *Free) fromUnit(u float64) (x, jacobian float64) {
	if math.IsInf(f.bounds.High, 1) {
		u = min(max(u, unitMargin), 1-unitMargin)
	}
	v, stretch := f.zoom.apply(u)
	x, jacobian = f.transform(v)
	return x, jacobian * stretch
}

// transform is fromUnit without the zoom.
func (f *Free) transform(u float64) (x, jacobian float64) {
	low, high := f.bounds.Low, f.bounds.High
	switch {
	case math.IsInf(high, 1):
		u = min(u, 1-0x1p-53) // a zoom may round it up to 1
		if math.IsInf(low, -1) {
			return f.prior.Quantile(0.5) + 2*f.scale*logit(u), 2 * f.scale / (u * (1 - u))
		}
		return low + f.scale*u/(1-u), f.scale / ((1 - u) * (1 - u))
	case low == 0:
		expm1 := math.Expm1(sinhRate * u) // one exponential gives both sinh and cosh
		x = high * (expm1 + expm1/(expm1+1)) / twiceSinhOfRate
		jacobian = high * sinhRate * (expm1 + 1 + 1/(expm1+1)) / twiceSinhOfRate
	case low > 0:
		x = low * math.Pow(high/low, u)
		jacobian = x * math.Log(high/low)
	default:
		x = low + u*(high-low)
		jacobian = high - low
	}
	if u == 1 { // exactly, whatever the rounding
		return high, jacobian
	}
	return min(x, high), jacobian
}

// toUnit inverts fromUnit by bisection. A value outside the bounds goes to the nearer end.
func (f *Free) toUnit(x float64) float64 {
	low, high := 0.0, 1.0
	for range 60 {
		middle := (low + high) / 2
		if value, _ := f.fromUnit(middle); value < x {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func logit(u float64) float64    { return math.Log(u / (1 - u)) }
func logistic(z float64) float64 { return 1 / (1 + math.Exp(-z)) }
