package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
)

func figureOf(lines ...Line) *Figure { return &Figure{Panels: []Panel{{Lines: lines}}} }

// texts parses an SVG, which may hold only the elements that we write, and returns its text.
func texts(t *testing.T, p picture) (found []string) {
	t.Helper()
	svg := render(t, p, SVG)
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Error("the SVG has a number that is not finite")
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title g text polyline polygon circle image"), token.Name.Local) {
				t.Errorf("unexpected element <%s>", token.Name.Local)
			}
		case xml.CharData:
			found = append(found, string(token))
		}
	}
}

func figureSaying(text string) *Figure {
	return &Figure{Title: text, Subtitle: text, X: Axis{Label: text}, Panels: []Panel{{
		Title: text, Y: Axis{Label: text},
		Lines: []Line{{Label: text, X: []float64{0, 1}, Y: []float64{0, 1}}, {Label: "other"}},
		Spans: []Span{{text, 0, 1}}, Marks: []Mark{{text, 1, 1}}, Guides: []Guide{{text, 0.5, false}},
	}}}
}

func TestWriteEscapesText(t *testing.T) {
	const typed, shown = "<b>&\"$x$\\\x00\x1b\uffff\u202e\nβ", `<b>&"$x$\ β`
	diagram := &Diagram{typed, []Box{{Name: typed, Note: typed}}, []Arrow{{0, Outside, typed, typed, false}}}
	bars := &Bars{typed, typed, []BarPanel{{typed, typed, []Bar{{Label: typed, Series: typed}, {}}}}}
	heat := heatFigure(&Heat{Colour: Axis{Label: typed}})
	for p, want := range map[picture]int{figureSaying(typed): 10, diagram: 6, bars: 7, heat: 1} { // every field, and <title>
		if got := len(slices.DeleteFunc(texts(t, p), func(s string) bool { return s != shown })); got != want {
			t.Errorf("%T shows the text %d times, want %d", p, got, want)
		}
	}
	out := figureSaying(typed).Terminal(80, 20, false) + bars.Terminal(80, false) + heat.Terminal(80, 20, false)
	if strings.ContainsAny(out, "\x00\x1b\u202e") {
		t.Errorf("control characters reach the terminal: %q", out)
	}
}

func TestPDFKeepsUnicode(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("needs pdftotext")
	}
	cmd := exec.Command("pdftotext", "-", "-")
	cmd.Stdin = bytes.NewReader(render(t, &Figure{Title: `Café (β ≥ 1) \`, Subtitle: "\xff 😷 流行"}, PDF))
	if out, err := cmd.Output(); err != nil || !strings.Contains(string(out), `Café (β ≥ 1) \`) {
		t.Errorf("pdftotext gives %q, %v", out, err)
	}
}

func TestPNGIsWhiteAndStatesItsResolution(t *testing.T) {
	data := render(t, figureSaying("β"), PNG)
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if r, g, b, a := img.At(img.Bounds().Dx()-1, 0).RGBA(); r&g&b&a != 0xffff {
		t.Error("the corner is not opaque white")
	}
	if !bytes.Contains(data, []byte("pHYs\x00\x00\x1e\xc2")) { // 200 / 0.0254 = 7874 = 0x1ec2
		t.Error("the file does not say 200 dpi")
	}
}

func TestWriteIsDeterministic(t *testing.T) {
	twins := &Figure{Panels: sampleHeat()["heat_kinds"].Panels[:2]} // images of one size
	for _, p := range []picture{figureSaying("β ≥ é"), sampleDiagrams()["vaccine"], sampleBars()["long"], twins} {
		for _, format := range []Format{SVG, PNG, PDF} {
			var files [3][]byte
			var group sync.WaitGroup
			for i := range files {
				group.Go(func() { files[i] = render(t, p, format) })
			}
			group.Wait()
			if !bytes.Equal(files[0], files[1]) || !bytes.Equal(files[0], files[2]) {
				t.Errorf("%T as %s differs from run to run", p, format)
			}
		}
	}
}

func TestWriteErrors(t *testing.T) {
	if figureOf().Write(io.Discard, "gif") == nil {
		t.Error("an unknown format was accepted")
	}
	for _, a := range []Arrow{{From: 0, To: 1}, {From: -2, To: 0}, {From: Outside, To: Outside}} {
		if (&Diagram{Boxes: []Box{{}}, Arrows: []Arrow{a}}).Write(io.Discard, SVG) == nil {
			t.Errorf("%+v was accepted", a)
		}
	}
	texts(t, &Diagram{})
}
