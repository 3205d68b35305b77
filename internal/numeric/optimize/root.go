package optimize

import "math"

// Root finds where f crosses 0 between low and high, given fLow = f(low) < 0 and fHigh = f(high) ≥ 0.
// Either end may be the greater. It stops when |f(x)| ≤ fTolerance, or the bracket is narrower
// than xTolerance × |low + high|. It returns NaN if f ever does.
//
// The method is the Illinois variant of regula falsi (Dowell and Jarratt 1971): take the point where the secant
// crosses 0, and halve the value at an end that has stayed twice in a row. It bisects instead
// where f is infinite, or the last three steps have not halved the bracket.
func Root(f func(float64) float64, low, high, fLow, fHigh, fTolerance, xTolerance float64) float64 {
	const maxSteps = 200
	if fHigh == 0 {
		return high
	}
	var widths [3]float64 // a ring of the bracket's widths before the last steps
	previous := 0.0       // f at the last step: its sign says which end moved
	for step := 0; step < maxSteps && math.Abs(high-low) > xTolerance*math.Abs(high+low); step++ {
		x := low + (high-low)*fLow/(fLow-fHigh)
		width := math.Abs(high - low)
		inside := (x-low)*(high-x) > 0
		slow := step >= len(widths) && width > widths[step%len(widths)]/2
		if !inside || slow {
			x = low + (high-low)/2
		}
		widths[step%len(widths)] = width
		y := f(x)
		switch {
		case math.IsNaN(y):
			return y
		case math.Abs(y) <= fTolerance:
			return x
		case y < 0:
			low, fLow = x, y
			if previous < 0 {
				fHigh /= 2
			}
		default:
			high, fHigh = x, y
			if previous > 0 {
				fLow /= 2
			}
		}
		previous = y
	}
	return low + (high-low)/2
}
