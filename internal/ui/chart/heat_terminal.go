package chart

import (
	"math"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// A step is a band of values that a terminal shows by one character.
type step struct {
	symbol rune
	colour canvas.Colour
}

const steps = 5

func stepOf(shade float64) step {
	if math.IsNaN(shade) {
		return step{'×', canvas.RGB(midGrey)}
	}
	i := min(int(shade*steps), steps-1)
	return step{[]rune("·░▒▓█")[i], viridis((float64(i) + 0.5) / steps)}
}

// sketch shades the characters of the screen that nothing is drawn on.
func (f *field) sketch(s screen, v view) {
	for y, row := range s {
		for x := range row {
			middle := pt((float64(x)+0.5)*dotsAcross-0.5, (float64(y)+0.5)*dotsDown-0.5)
			if shade, covered := f.shadeAt(v, middle); covered && row[x] == (character{}) {
				row[x].symbol, row[x].colour = stepOf(shade).symbol, stepOf(shade).colour
			}
		}
	}
}

// legendItems says what a terminal's characters stand for.
func (f *field) legendItems() (items []legendItem) {
	add := func(shade float64, label string) {
		s := stepOf(shade)
		items = append(items, legendItem{string([]rune{s.symbol, s.symbol}), label, s.colour})
	}
	switch colours := f.colours; {
	case colours.empty:
	case colours.constant:
		add(0.5, colours.ticks[0].Label)
	default:
		for i := range steps {
			add((float64(i)+0.5)/steps, "from "+colours.Label(colours.At(float64(i)/steps)))
		}
	}
	add(math.NaN(), f.colours.missing)
	return items
}
