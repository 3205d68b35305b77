package optimize

import "math"

// Root finds where f crosses 0 between low, where it is below, and high, where it is not.
// It is the Illinois form of false position, with bisection where that is slow or f is
// infinite. It stops where f is within near of 0, or x is known to a relative tolerance.
// It is NaN if f ever is.
func Root(f func(float64) float64, low, high, atLow, atHigh, near, tolerance float64) float64 {
	if atHigh == 0 {
		return high
	}
	var widths [3]float64 // before the last steps
	lastSide := 0.0
	for step := 0; step < 200 && math.Abs(high-low) > tolerance*math.Abs(high+low); step++ {
		x, width := low+(high-low)*atLow/(atLow-atHigh), math.Abs(high-low)
		if !((x-low)*(high-x) > 0) || step >= len(widths) && width > widths[step%len(widths)]/2 {
			x = low + (high-low)/2
		}
		widths[step%len(widths)] = width
		y := f(x)
		switch {
		case math.IsNaN(y):
			return y
		case math.Abs(y) <= near:
			return x
		case y < 0:
			low, atLow = x, y
			if lastSide < 0 {
				atHigh /= 2
			}
		default:
			high, atHigh = x, y
			if lastSide > 0 {
				atLow /= 2
			}
		}
		lastSide = y
	}
	return low + (high-low)/2
}
