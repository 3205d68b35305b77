package scale

import (
	"math"
	"strconv"
	"strings"
)

// tickTolerance lets a tick stand on an end that rounding has moved just past it.
const tickTolerance = 1e-9

// linearTicks steps by 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64, maxTicks int) []Tick {
	for power := int(math.Floor(math.Log10((high - low) / float64(maxTicks+1)))); ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			step := digit * math.Pow10(power)
			first := math.Ceil(low/step - tickTolerance)
			last := math.Floor(high/step + tickTolerance)
			if last-first >= float64(maxTicks) {
				continue
			}
			size := max(math.Abs(first), math.Abs(last)) * step
			var ticks []Tick
			for k := first; k <= last; k++ {
				ticks = append(ticks, Tick{Value: k * step, Label: formatValue(k*step, size, power)})
			}
			return ticks
		}
	}
}

// logTicks marks decades: with their 2s and 5s if there is room, or only some of them.
func logTicks(low, high float64, maxTicks int) []Tick {
	if high < 8*low {
		return linearTicks(low, high, maxTicks)
	}
	low, high = low*(1-tickTolerance), high*(1+tickTolerance)
	// every returns the ticks at digit × 10^power, for each power that is a multiple of stride.
	every := func(stride int, digits ...float64) (ticks []Tick) {
		for power := exponent(low); power <= exponent(high); power++ {
			for _, digit := range digits {
				if v := digit * math.Pow10(power); power%stride == 0 && low <= v && v <= high {
					ticks = append(ticks, Tick{Value: v})
				}
			}
		}
		return ticks
	}
	ticks := every(1, 1, 2, 5)
	if len(ticks) > maxTicks && len(every(1, 1)) < 3 {
		ticks = every(1, 1, 3)
	}
	for stride := 1; len(ticks) > maxTicks; stride++ {
		if stride <= 3 || stride%5 == 0 {
			ticks = every(stride, 1)
		}
	}
	for i, tick := range ticks {
		power := exponent(tick.Value)
		if exponent(ticks[0].Value) < -4 || exponent(ticks[len(ticks)-1].Value) >= 15 {
			ticks[i].Label = strings.TrimPrefix(scientific(tick.Value, power, power), "1×")
		} else if power < 0 {
			ticks[i].Label = decimal(tick.Value, -power)
		} else {
			ticks[i].Label = formatValue(tick.Value, tick.Value, power)
		}
	}
	return ticks
}

// formatValue writes v, a multiple of 10^precision, in the notation that suits an axis reaching size.
func formatValue(v, size float64, precision int) string {
	power := exponent(size)
	switch {
	case v == 0:
		return "0"
	case power < -4 || power >= 15:
		return scientific(v, power, precision)
	case power >= 6 && precision >= power/3*3-2:
		unit := power / 3 * 3
		return trimmedDecimal(v/math.Pow10(unit), unit-precision) + string("MBT"[unit/3-2])
	}
	return decimal(v, -precision)
}

// exponent returns the power of ten of the leading digit of a positive number.
func exponent(v float64) int { return int(math.Floor(math.Log10(v) + tickTolerance)) }

// scientific writes v as a multiple of 10^power.
func scientific(v float64, power, precision int) string {
	superscript := strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0']
	}, strconv.Itoa(power))
	return decimal(v/math.Pow10(power), power-precision) + "×10" + superscript
}

// trimmedDecimal is decimal without trailing zeros.
func trimmedDecimal(v float64, places int) string {
	if places <= 0 {
		return decimal(v, 0)
	}
	return strings.TrimSuffix(strings.TrimRight(decimal(v, places), "0"), ".")
}

// decimal writes v with thousands separators and a true minus sign.
func decimal(v float64, places int) string {
	s := strconv.FormatFloat(math.Abs(v), 'f', max(places, 0), 64)
	whole, _, _ := strings.Cut(s, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	if v < 0 {
		return "−" + s
	}
	return s
}
