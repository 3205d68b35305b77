package canvas

import (
	"bytes"
	"io"
	"strconv"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// pdfSurface drives fpdf itself: gonum/plot's canvas over it has only Latin-1
// text, and stamps each file with the time.
type pdfSurface struct{ *fpdf.Fpdf }

func newPDF(frame Rect, title string) pdfSurface {
	size := frame.Size()
	s := pdfSurface{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X, Ht: size.Y}})}
	s.SetCatalogSort(true)
	s.SetCreationDate(time.Unix(0, 0).UTC())
	s.SetModificationDate(time.Unix(0, 0).UTC())
	s.SetTitle(Font{}.printable(title), true)
	// fpdf writes into a font's bytes as it takes a subset.
	s.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	s.AddUTF8FontFromBytes("LiberationSans", "B", bytes.Clone(liberationsansbold.TTF))
	s.AddPage()
	s.SetLineJoinStyle("round")
	s.TransformBegin()
	s.TransformTranslate(-frame.Min.X, -frame.Min.Y)
	return s
}

func (s pdfSurface) setColour(c Colour) {
	r, g, b := int(c.R), int(c.G), int(c.B)
	s.SetDrawColor(r, g, b)
	s.SetFillColor(r, g, b)
	s.SetTextColor(r, g, b)
	s.SetAlpha(float64(c.A)/255, "Normal")
}

func (s pdfSurface) drawPath(points []Point, colour Colour, style string) {
	s.setColour(colour)
	s.MoveTo(points[0].X, points[0].Y)
	for _, p := range points[1:] {
		s.LineTo(p.X, p.Y)
	}
	s.DrawPath(style)
}

func (s pdfSurface) stroke(line []Point, pen Pen) {
	lineCap := "round"
	if len(pen.Dash) > 0 {
		lineCap = "butt"
	}
	s.SetLineCapStyle(lineCap)
	s.SetLineWidth(pen.Width)
	s.SetDashPattern(pen.Dash, 0)
	s.drawPath(line, pen.Colour, "D")
}

func (s pdfSurface) fill(polygon []Point, colour Colour) { s.drawPath(polygon, colour, "F") }

// dots are round-ended lines of almost no length: a quarter of the bytes of circles.
func (s pdfSurface) dots(centres []Point, radius float64, colour Colour) {
	s.setColour(colour)
	s.SetLineCapStyle("round")
	s.SetLineWidth(2 * radius)
	s.SetDashPattern(nil, 0)
	for _, c := range centres {
		s.Line(c.X, c.Y, c.X+0.02, c.Y)
	}
}

func (s pdfSurface) raster(area Rect, shader Shader) {
	// fpdf orders images by their widths alone, so a tie would make the file differ from run to run.
	size := area.pixels()
	for s.GetImageInfo(strconv.Itoa(size.X)) != nil {
		size.X++
	}
	name := strconv.Itoa(size.X)
	options := fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	s.RegisterImageOptionsReader(name, options, bytes.NewReader(shader.encode(area, size)))
	s.SetAlpha(1, "Normal")
	s.ImageOptions(name, area.Min.X, area.Min.Y, area.Size().X, area.Size().Y, false, options, 0, "")
}

func (s pdfSurface) text(text string, at Point, font Font, align Align, vertical bool) {
	style := ""
	if font.Bold {
		style = "B"
	}
	s.SetFont("LiberationSans", style, font.Size)
	s.setColour(font.Colour)
	if vertical {
		s.TransformBegin()
		defer s.TransformEnd()
		s.TransformRotate(90, at.X, at.Y)
	}
	text = font.printable(text)
	s.Text(at.X-font.advance(text)*float64(align), at.Y, text)
}

func (s pdfSurface) finish(w io.Writer) error {
	s.TransformEnd()
	return s.Output(w)
}
