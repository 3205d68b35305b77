package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
)

// A Shader gives the colour at each place. It must be opaque.
type Shader func(Point) Colour

// Raster paints a rectangle pixel by pixel: as an embedded image, in the formats that are not one.
func (c *Canvas) Raster(area Rect, shader Shader) {
	c.steps = append(c.steps, func(s surface) { s.raster(area, shader) })
}

// pixels returns the size of an image that covers r.
func (r Rect) pixels() image.Point {
	size := r.Size().Mul(dpi / 72.0)
	return image.Pt(max(1, int(math.Round(size.X))), max(1, int(math.Round(size.Y))))
}

// paint stretches an area over a box of an image, and colours each pixel by its centre.
func (shader Shader) paint(img *image.RGBA, box image.Rectangle, area Rect) {
	width, height := area.Size().X/float64(box.Dx()), area.Size().Y/float64(box.Dy())
	for y := range box.Dy() {
		for x := range box.Dx() {
			c := shader(area.Min.Add(Pt((float64(x)+0.5)*width, (float64(y)+0.5)*height)))
			img.SetRGBA(box.Min.X+x, box.Min.Y+y, color.RGBA(c))
		}
	}
}

// encode returns an area as a PNG file of some size.
func (shader Shader) encode(area Rect, size image.Point) []byte {
	img := image.NewRGBA(image.Rectangle{Max: size})
	shader.paint(img, img.Rect, area)
	var file bytes.Buffer
	_ = png.Encode(&file, img) // only an empty image or a writer can fail
	return file.Bytes()
}
