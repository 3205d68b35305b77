package chart

import "github.com/kermack/kermack/internal/ui/chart/canvas"

type (
	point = canvas.Point
	rect  = canvas.Rect
)

// Colours, as 0xRRGGBB.
const (
	white     = 0xffffff
	black     = 0x1a1a1a
	darkGrey  = 0x444444
	grey      = 0x6b6b6b
	midGrey   = 0x9a9a9a
	lightGrey = 0xe6e6e6
	paleGrey  = 0xf4f5f6
	slate     = 0x5b6b7d
	accent    = 0xd55e00
)

// margin is the white space around a picture.
const margin = 16

func pt(x, y float64) point { return canvas.Pt(x, y) }

func pen(colour uint32, width float64, dash ...float64) canvas.Pen {
	return canvas.Pen{Colour: canvas.RGB(colour), Width: width, Dash: dash}
}

func regular(size float64, colour uint32) canvas.Font {
	return canvas.Font{Size: size, Colour: canvas.RGB(colour)}
}

func bold(size float64) canvas.Font {
	return canvas.Font{Size: size, Bold: true, Colour: canvas.RGB(black)}
}

func titleFont() canvas.Font    { return bold(14) }
func subtitleFont() canvas.Font { return regular(10.5, grey) }
func headingFont() canvas.Font  { return bold(10.5) }
func labelFont() canvas.Font    { return regular(10, darkGrey) }
func tickFont() canvas.Font     { return regular(9, darkGrey) }
func noteFont() canvas.Font     { return regular(8.5, grey) }

// palette is Okabe and Ito's, without the yellow, which is hard to see on white.
func palette() []uint32 {
	return []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, black}
}

// dashes are the patterns that tell lines apart where colour cannot; the first is solid.
func dashes() [][]float64 {
	return [][]float64{nil, {5, 3.5}, {1.6, 2.4}, {8, 2.5, 1.6, 2.5}, {2.5, 6}, {11, 5}}
}

// gradedColour is viridis for lines: it stops short of the yellow, which is hard to see on white.
func gradedColour(shade float64) canvas.Colour { return viridis(min(shade, 1) * 6 / 7) }

// viridis returns the colour a fraction of the way along a ramp whose lightness rises evenly.
func viridis(shade float64) canvas.Colour {
	stops := [...]uint32{0x440154, 0x46327e, 0x365c8d, 0x277f8e, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725}
	at := 0.0
	if shade > 0 {
		at = min(shade, 1) * float64(len(stops)-1)
	}
	i := min(int(at), len(stops)-2)
	return mix(canvas.RGB(stops[i]), canvas.RGB(stops[i+1]), at-float64(i))
}

func darken(c canvas.Colour, fraction float64) canvas.Colour { return mix(c, canvas.RGB(0), fraction) }

// mix returns the colour a fraction of the way from one to another.
func mix(from, to canvas.Colour, fraction float64) canvas.Colour {
	channel := func(a, b uint8) uint8 { return uint8(float64(a) + fraction*(float64(b)-float64(a)) + 0.5) }
	return canvas.Colour{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: 255}
}
