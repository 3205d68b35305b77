package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// A braille character is a block of dots, two across and four down.
const dotsAcross, dotsDown = 2, 4

// character is one cell of a terminal chart.
type character struct {
	dots   rune // the braille bits
	symbol rune // shown in place of the dots
	colour canvas.Colour
	owner  *series // the last to draw here
	shared bool    // more than one series drew here
}

// screen is a terminal chart's plot area, row by row. Its points count dots.
type screen [][]character

func newScreen(columns, rows int) screen {
	s := make(screen, rows)
	for i := range s {
		s[i] = make([]character, columns)
	}
	return s
}

// area returns the rectangle from the first dot to the last.
func (s screen) area() rect {
	return canvas.Box(0, 0, float64(len(s[0])*dotsAcross-1), float64(len(s)*dotsDown-1))
}

// cell returns the character that holds the dot nearest p, and that dot's bit.
func (s screen) cell(p point) (*character, rune) {
	p = s.area().Nearest(p)
	x, y := int(math.Round(p.X)), int(math.Round(p.Y))
	bits := [dotsDown][dotsAcross]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}
	return &s[y/dotsDown][x/dotsAcross], bits[y%dotsDown][x%dotsAcross]
}

// line sets a dot every stride along the points. The owner is nil for what is only background.
func (s screen) line(points []point, stride float64, colour canvas.Colour, owner *series) {
	dots := slices.Collect(canvas.Resample(points, stride))
	if stride <= 1 {
		dots = append(dots, points...) // so that no spike is cut short
	}
	for _, p := range dots {
		c, bit := s.cell(p)
		c.dots |= bit
		c.shared = c.shared || c.owner != nil && c.owner != owner
		c.colour = colour
		c.owner = owner
	}
}

// drawKey writes a series' key on one of its traces. It prefers a character that no other
// series shares, and then one that is high up and near the given fraction of the width.
func (s screen) drawKey(entry *series, key rune, traces []trace, fraction float64) {
	var best *character
	bestCost := math.Inf(1)
	for _, t := range traces {
		for p := range t.samplePoints() {
			c, _ := s.cell(p)
			cost := math.Abs(p.X/s.area().Max.X-fraction) + p.Y/s.area().Max.Y
			if c.shared {
				cost += 2
			}
			if c.symbol == 0 && cost < bestCost {
				best = c
				bestCost = cost
			}
		}
	}
	if best != nil {
		best.symbol = key
		best.colour = entry.colour
	}
}

// row returns one line of the screen, without trailing blanks.
func (s screen) row(i int, ansi ansiStyler) string {
	var line, run strings.Builder
	var colour canvas.Colour
	for _, c := range s[i] {
		r := c.symbol
		if r == 0 && c.dots != 0 {
			r = '⠀' + c.dots
		} else if r == 0 {
			r = ' '
		}
		if c.colour != colour {
			line.WriteString(ansi.coloured(colour, run.String()))
			run.Reset()
			colour = c.colour
		}
		run.WriteRune(r)
	}
	return strings.TrimRight(line.String()+ansi.coloured(colour, run.String()), " ")
}

// An ansiStyler adds ANSI escape sequences to text if it is true, and otherwise leaves the text plain.
type ansiStyler bool

// coloured gives text the nearest of the 216 colours that nearly all terminals have.
// Black keeps the terminal's own colour and dark ones are lifted, as the background may be dark.
func (a ansiStyler) coloured(c canvas.Colour, text string) string {
	if c.A == 0 || c == canvas.RGB(black) {
		return text
	}
	lift := max(0, 150-int(max(c.R, c.G, c.B)))
	level := func(v uint8) int { return max(0, (int(v)+lift-35)/40) }
	return a.styled(fmt.Sprintf("38;5;%d", 16+36*level(c.R)+6*level(c.G)+level(c.B)), text)
}

// sgrBold is the SGR code for bold text.
const sgrBold = "1"

// styled wraps text in a Select Graphic Rendition (SGR) sequence.
func (a ansiStyler) styled(code, text string) string {
	if !a || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}
