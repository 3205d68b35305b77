package canvas

import (
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"
)

// svgSurface keeps text as text, so that it can be searched and edited.
type svgSurface struct{ out []byte }

func newSVG(frame Rect, title string) *svgSurface {
	s := &svgSurface{}
	width, height := formatNumbers(frame.Size().X), formatNumbers(frame.Size().Y)
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" viewBox="%s %s %[1]s %[2]s"`,
		width, height, formatNumbers(frame.Min.X), formatNumbers(frame.Min.Y))
	s.printf(` role="img" font-family="Liberation Sans, Arial, Helvetica, DejaVu Sans Condensed, sans-serif" stroke-linejoin="round">` + "\n")
	if title != "" {
		s.printf("<title>%s</title>\n", html.EscapeString(title))
	}
	return s
}

func (s *svgSurface) printf(format string, args ...any) { s.out = fmt.Appendf(s.out, format, args...) }

func (s *svgSurface) stroke(line []Point, pen Pen) {
	lineCap := `stroke-linecap="round"`
	if len(pen.Dash) > 0 {
		lineCap = `stroke-dasharray="` + formatNumbers(pen.Dash...) + `"`
	}
	s.printf(`<polyline fill="none" %s stroke-width="%s" %s points="%s"/>`+"\n",
		paintAttributes("stroke", pen.Colour), formatNumbers(pen.Width), lineCap, coordinates(line))
}

func (s *svgSurface) fill(polygon []Point, colour Colour) {
	s.printf(`<polygon %s points="%s"/>`+"\n", paintAttributes("fill", colour), coordinates(polygon))
}

func (s *svgSurface) dots(centres []Point, radius float64, colour Colour) {
	s.printf("<g %s>\n", paintAttributes("fill", colour))
	for _, c := range centres {
		s.printf(`<circle cx="%s" cy="%s" r="%s"/>`+"\n", formatNumbers(c.X), formatNumbers(c.Y), formatNumbers(radius))
	}
	s.printf("</g>\n")
}

// raster uses xlink:href, because older editors do not know the plain one.
func (s *svgSurface) raster(area Rect, shader Shader) {
	s.printf(`<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none"`,
		formatNumbers(area.Min.X), formatNumbers(area.Min.Y), formatNumbers(area.Size().X), formatNumbers(area.Size().Y))
	s.printf(` xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,%s"/>`+"\n",
		base64.StdEncoding.EncodeToString(shader.encode(area, area.pixels())))
}

func (s *svgSurface) text(text string, at Point, font Font, align Align, vertical bool) {
	s.printf(`<text x="%s" y="%s" font-size="%s" %s`,
		formatNumbers(at.X), formatNumbers(at.Y), formatNumbers(font.Size), paintAttributes("fill", font.Colour))
	if font.Bold {
		s.printf(` font-weight="bold"`)
	}
	switch align {
	case Centre:
		s.printf(` text-anchor="middle"`)
	case Right:
		s.printf(` text-anchor="end"`)
	}
	if vertical {
		s.printf(` transform="rotate(-90 %s)"`, formatNumbers(at.X, at.Y))
	}
	s.printf(">%s</text>\n", html.EscapeString(text))
}

func (s *svgSurface) finish(w io.Writer) error {
	s.printf("</svg>\n")
	_, err := w.Write(s.out)
	return err
}

// paintAttributes returns the attributes that give a "fill" or a "stroke" its colour and opacity.
func paintAttributes(attribute string, c Colour) string {
	s := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		s += fmt.Sprintf(` %s-opacity="%s"`, attribute, formatNumbers(float64(c.A)/255))
	}
	return s
}

func coordinates(points []Point) string {
	values := make([]float64, 0, 2*len(points))
	for _, p := range points {
		values = append(values, p.X, p.Y)
	}
	return formatNumbers(values...)
}

// formatNumbers lists numbers to two decimals, which is finer than any printer.
func formatNumbers(values ...float64) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64)
	}
	return strings.Join(words, " ")
}
