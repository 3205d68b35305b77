package chart

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

func spaced(low, high float64, n int) (values []float64) {
	for i := range n {
		values = append(values, low+(high-low)*float64(i)/float64(n-1))
	}
	return values
}

func heatOf(colour Axis, xs, ys []float64, f func(x, y float64) float64) *Heat {
	h := &Heat{X: xs, Y: ys, Colour: colour}
	for _, y := range ys {
		h.Values = append(h.Values, mapped(xs, func(x float64) float64 { return f(x, y) }))
	}
	return h
}

func heatFigure(h *Heat) *Figure { return &Figure{Panels: []Panel{{Heat: h}}} }

func sampleHeat() map[string]*Figure {
	epoch := time.Date(2020, 3, 4, 0, 0, 0, 0, time.UTC)
	random := rand.New(rand.NewPCG(1, 2))
	peak := func(beta, gamma float64) float64 {
		r0 := max(beta/gamma, 1)
		return 32382 * (1 - (1+math.Log(r0))/r0)
	}
	day := func(beta, gamma float64) float64 { return 400 - 600*math.Sqrt(beta-gamma) }
	panel := func(title string, colour Axis, n int, f func(x, y float64) float64) Panel {
		return Panel{Title: title, Y: Axis{Label: "γ"}, Heat: heatOf(colour, spaced(0.05, 0.4, n), spaced(0.05, 0.2, n), f)}
	}
	marked := panel("", Axis{Label: "peak (people)"}, 141, peak)
	marked.Marks = []Mark{{"as fitted", 0.134, 0.08}}
	marked.Guides = []Guide{{"β = 0.3", 0.3, true}}
	uneven := panel("uneven", Axis{Label: "uneven"}, 2, peak)
	uneven.X = &Axis{Label: "β"}
	uneven.Heat = heatOf(uneven.Heat.Colour, []float64{0.4, 0.05, 0.1, 0.12, 0.2}, []float64{0.05, 0.06, 0.08, 0.12, 0.2}, peak)
	return map[string]*Figure{
		"heat": {Title: "The peak", X: Axis{Label: "β"}, Panels: []Panel{marked}},
		"heat_kinds": {Title: "Kinds of field", X: Axis{Label: "β"}, Panels: []Panel{
			panel("dates", Axis{Label: "peak day", Epoch: &epoch}, 21, day), panel("log", Axis{Label: "log", Log: true}, 11, peak), uneven,
			panel("constant", Axis{Label: "constant"}, 5, func(_, _ float64) float64 { return 32382 }),
			panel("noise", Axis{Label: "noise"}, 141, func(_, _ float64) float64 { return random.Float64() }),
			panel("nothing", Axis{Label: "nothing"}, 5, func(_, _ float64) float64 { return math.NaN() }),
		}},
	}
}

func TestCellAxisEdgesLieHalfway(t *testing.T) {
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	c := newCellAxis([]float64{8, 2, math.NaN(), 4, 2}, scale.Scale{})
	if !slices.Equal(c.index, []int{1, 3, 0}) || !slices.Equal(c.edges, []float64{1, 3, 6, 10}) {
		t.Errorf("got %+v", c)
	}
	if c := newCellAxis([]float64{0, 1, 100}, scale.Scale{Log: true}); !slices.EqualFunc(c.edges, []float64{0.1, 10, 1000}, near) {
		t.Errorf("on a log axis, got %+v", c)
	}
}

func TestHeatMapHasNoSeams(t *testing.T) {
	xs := spaced(0, 1, 141)
	f := heatFigure(heatOf(Axis{}, xs, xs, func(x, y float64) float64 { return min(math.Round(x), math.Round(y)) }))
	img, err := png.Decode(bytes.NewReader(render(t, f, PNG)))
	if err != nil {
		t.Fatal(err)
	}
	width, height := img.Bounds().Dx(), img.Bounds().Dy()
	for y, want := range map[int]canvas.Colour{height / 4: viridis(1), 3 * height / 4: viridis(0)} {
		for x := width * 6 / 10; x < width*8/10; x++ {
			if got := color.NRGBAModel.Convert(img.At(x, y)); got != want {
				t.Fatalf("pixel %d, %d is %v, want %v", x, y, got, want)
			}
		}
	}
}

func TestHeatMapOfNoiseIsASmallFile(t *testing.T) {
	f := heatFigure(sampleHeat()["heat_kinds"].Panels[4].Heat)
	for _, format := range []Format{SVG, PDF} {
		if size := len(render(t, f, format)); size > 250_000 {
			t.Errorf("the %s has %d bytes", format, size)
		}
	}
}
