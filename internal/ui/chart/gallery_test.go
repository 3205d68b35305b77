package chart

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var galleryDir = flag.String("gallery", "", "write sample pictures to this `directory`, to be judged by eye")

type picture interface {
	Write(io.Writer, Format) error
}

func TestGallery(t *testing.T) {
	if *galleryDir == "" {
		t.Skip("needs -gallery")
	}
	save := func(name string, data []byte) {
		if err := os.WriteFile(filepath.Join(*galleryDir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	pictures := map[string]picture{}
	for name, f := range sampleFigures() {
		pictures[name] = f
		save(name+".txt", []byte(f.Terminal(80, 16, false)))
	}
	for name, b := range sampleBars() {
		pictures["bars_"+name] = b
		save("bars_"+name+".txt", []byte(b.Terminal(80, false)))
	}
	for name, d := range sampleDiagrams() {
		pictures["flow_"+name] = d
	}
	for name, p := range pictures {
		for _, format := range []Format{SVG, PNG, PDF} {
			save(name+"."+string(format), render(t, p, format))
		}
	}
}

func render(t *testing.T, p picture, format Format) []byte {
	t.Helper()
	var out strings.Builder
	if err := p.Write(&out, format); err != nil {
		t.Error(err)
	}
	return []byte(out.String())
}

// seird steps an epidemic in a town of 32,382 by days; a share of transmission is cut from day 30.
func seird(exposed, beta, mu, cut float64) (days []float64, states [5][]float64) {
	s := 32382.0
	e := exposed
	i := 0.0
	r := 0.0
	d := 0.0
	for day := range 421 {
		days = append(days, float64(day))
		for k, v := range []float64{s, e, i, r, d} {
			states[k] = append(states[k], v)
		}
		if day == 30 {
			beta *= 1 - cut
		}
		infections := beta * s * i / 32382
		d = d + mu*i
		r = r + 0.0807*i
		i = i + 0.192*e - (0.0807+mu)*i
		e = e + infections - 0.192*e
		s = s - infections
	}
	return days, states
}

func mapped(xs []float64, f func(float64) float64) (ys []float64) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

func scenariosFigure() *Figure {
	f := &Figure{Title: "Pullman, Washington: COVID-19 arrives with returning travellers", Subtitle: "Six scenarios", X: Axis{Label: "day"}}
	for k, state := range []string{"S", "E", "I", "R", "D"} {
		p := Panel{Title: state, Y: Axis{Label: "people"}, Spans: []Span{{"distancing", 30, math.Inf(1)}}}
		for _, s := range []struct {
			name             string
			exposed, mu, cut float64
		}{
			{"base", 1, 4e-4, 0}, {"ten", 10, 4e-4, 0}, {"no_deaths", 1, 0, 0},
			{"distancing", 1, 4e-4, 0.33}, {"ten_no_deaths", 10, 0, 0}, {"ten_distancing", 10, 4e-4, 0.33},
		} {
			days, states := seird(s.exposed, 0.134, s.mu, s.cut)
			p.Lines = append(p.Lines, Line{Label: s.name, X: days, Y: states[k]})
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

func sampleFigures() map[string]*Figure {
	random := rand.New(rand.NewPCG(1, 2))
	epoch := time.Date(2020, 3, 4, 0, 0, 0, 0, time.UTC)
	days, base := seird(1, 0.134, 4e-4, 0)
	times := func(k float64) []float64 { return mapped(base[2], func(v float64) float64 { return k * v }) }
	peak := slices.Max(base[2])
	peakDay := days[slices.Index(base[2], peak)]

	var states, family, runs, paths, twenty []Line
	for k, name := range []string{"S", "E", "I", "R", "D"} {
		states = append(states, Line{Label: name, X: days, Y: base[k]})
	}
	var many []Panel
	for k := range 24 {
		beta := 0.12 + 0.01*float64(k)
		_, s := seird(1, beta, 0, 0)
		label := fmt.Sprintf("β = %.2f", beta)
		family = append(family, Line{Label: label, X: days, Y: s[2], Style: Graded, Shade: float64(k) / 23})
		twenty = append(twenty, Line{Label: label, X: days, Y: s[3]})
		lines := []Line{{Label: "E", X: days, Y: s[1]}, {Label: "I", X: days, Y: s[2]}}
		many = append(many, Panel{Title: label, Y: Axis{Label: "people"}, Lines: lines})
		if k%8 == 4 {
			fraction := func(v float64) float64 { return v / 32382 }
			paths = append(paths, Line{Label: label, X: mapped(s[0], fraction), Y: mapped(s[2], fraction), Style: Path})
		}
	}
	for range 300 {
		_, s := seird(1, 0.134+0.008*random.NormFloat64(), 0, 0)
		runs = append(runs, Line{Label: "300 runs", X: days, Y: s[2], Style: Faint})
	}
	cloud := Line{Style: Points}
	for range 20000 {
		x := random.NormFloat64()
		cloud.X = append(cloud.X, 1e-9*math.Exp(x))
		cloud.Y = append(cloud.Y, 1e6*(x+random.NormFloat64()/2))
	}
	noisy := mapped(base[2][:300], func(v float64) float64 { return v * (1 + 0.1*random.NormFloat64()) })
	one := func(title string, x Axis, p Panel) *Figure { return &Figure{Title: title, X: x, Panels: []Panel{p}} }
	day := Axis{Label: "day"}
	people := Axis{Label: "people"}

	figures := map[string]*Figure{
		"scenarios": scenariosFigure(),
		"many":      {Title: "Twenty-four panels", X: Axis{Epoch: &epoch}, Panels: many},
		"states": one("All states", day, Panel{Y: people, Lines: states, Marks: []Mark{
			{"peak 2,063 on day 292", peakDay, peak}, {"the end", 420, base[0][420]},
		}}),
		"family": one("A family of curves", day, Panel{Y: people, Lines: family}),
		"direct": one("Labels at the ends", day, Panel{Y: people, Lines: []Line{states[0], states[3], states[4]}}),
		"twenty": one("Twenty lines", day, Panel{Y: people, Lines: twenty[:20]}),
		"runs":   one("Stochastic runs", day, Panel{Y: people, Lines: append(runs, Line{Label: "median", X: days, Y: base[2]})}),
		"phase":  one("Phase plane", Axis{Label: "s"}, Panel{Y: Axis{Label: "i"}, Lines: paths, Guides: []Guide{{"s = 1/R₀", 0.5, true}}}),
		"cloud":  one("Café: β ≥ 0 <script> & $x$ \\n", Axis{Label: "β", Log: true}, Panel{Y: Axis{Label: "gain é"}, Lines: []Line{cloud}}),
		"log": one("A deep tail", day, Panel{Y: Axis{Label: "people", Log: true}, Lines: []Line{
			states[0], states[2], {Label: "fading", X: days, Y: mapped(days, func(t float64) float64 { return 100 * math.Exp(-t/4) })},
		}}),
		"forecast": {
			Title: "Seattle: a forecast", X: Axis{Epoch: &epoch},
			Subtitle: "The median with 50% and 95% intervals, fitted to the cases reported up to the end of December and carried on from there",
			Panels: []Panel{{
				Title: "Cases", Y: people, Marks: []Mark{{"peak 2,063 on 21 Dec", peakDay, peak}},
				Lines: []Line{
					{Label: "model", X: days, Y: base[2], Bands: []Band{{times(0.6), times(1.5)}, {times(0.85), times(1.2)}}},
					{Label: "reported", X: days[:300], Y: noisy, Style: Points},
				},
				Spans: []Span{{"schools shut", 20, 90}, {"masks", 60, 200}, {"schools shut", 150, 180}, {"vaccine arrives", 330, 330}},
			}, {
				Title: "Rt", Guides: []Guide{{Label: "Rt = 1", Value: 1}},
				Lines: []Line{{Label: "model", X: days, Y: mapped(base[0], func(s float64) float64 { return 1.65 * s / 32382 })}},
			}},
		},
	}
	maps.Copy(figures, sampleHeat())
	maps.Copy(figures, sampleGuides())
	return figures
}

// sketch builds a diagram from box names, starred if infected, and arrows written
// "from to name rate". A dash is the outside; an arrow from a plain box to a starred one infects.
func sketch(title, boxes string, arrows ...string) *Diagram {
	d := &Diagram{Title: title}
	index := map[string]int{"-": Outside}
	for i, word := range strings.Fields(boxes) {
		name, infected := strings.CutSuffix(word, "*")
		d.Boxes = append(d.Boxes, Box{Name: name, Infected: infected})
		index[name] = i
	}
	for _, arrow := range arrows {
		words := strings.SplitN(arrow, " ", 4)
		from, to := index[words[0]], index[words[1]]
		infection := min(from, to) >= 0 && !d.Boxes[from].Infected && d.Boxes[to].Infected
		d.Arrows = append(d.Arrows, Arrow{From: from, To: to, Name: words[2], Rate: words[3], Infection: infection})
	}
	return d
}

func sampleDiagrams() map[string]*Diagram {
	seir := func(more ...string) []string {
		return append([]string{"S E infection beta * S * I / N", "E I onset sigma * E", "I R recovery gamma * I"}, more...)
	}
	each := func(boxes, format string) (arrows []string) {
		for _, box := range strings.Fields(strings.ReplaceAll(boxes, "*", "")) {
			arrows = append(arrows, fmt.Sprintf(format, box))
		}
		return arrows
	}
	const wards = "S V E* P* A* I* Q* H* ICU* W R"
	hospital := []string{
		"S E infection beta * S * (P + I + a * A) / N", "S V vaccination nu * S", "V E breakthrough (1 - e) * lambda * V",
		"E P shedding sigma * E", "P I symptoms p * delta * P", "P A silent (1 - p) * delta * P", "A R clearance gamma * A",
		"I R recovery gamma * I", "I Q isolation q * I", "Q R release gamma * Q", "I H admission h * I", "H ICU worsening c * H",
		"H R discharge rho * H", "ICU W step_down s * ICU", "W R home rho * W", "R S waning omega * R",
	}
	ageing := sketch("Ageing, births and deaths", "S E* I* R", slices.Concat(seir("- S birth mu * N", "R S waning omega * R"),
		each("S E I R", "%[1]s - death mu * %[1]s"), each("S E I R", "%[1]s %[1]s ageing a * %[1]s"))...)
	for i := range ageing.Boxes {
		ageing.Boxes[i].Note = "age × region, 3 stages"
	}
	return map[string]*Diagram{
		"si":      sketch("SI: nobody recovers", "S I*", "S I infection r * b * S * I / N"),
		"pullman": sketch("Pullman, Washington", "S E* I* R D", seir("I D death mu * I")...),
		"wuhan":   sketch("Wuhan", "S E* I* R", seir("R I reinfection c * R * I / N")...),
		"seiir": sketch("SEIIR", "S E* IP* IS* R", "S E infection (alpha_p * IP + alpha_s * IS) * S / N",
			"E IP shedding gamma_e * E", "IP IS symptoms gamma_p * IP", "IS R removal rho * IS"),
		"vaccine": sketch("Vaccination", "S V E* I* R D", seir("S V dose nu * S", "V R protection k * V", "S R campaign c * S",
			"R S waning omega * R", "I D death mu * I", "I R treatment tau * I")...),
		"ageing": ageing,
		"vectors": sketch("Hosts and vectors", "Sh Ih* Rh Sv Ev* Iv*", append(each("Sv Ev Iv", "%[1]s - death g * %[1]s"),
			"Sh Ih bite a * b * Sh * Iv / Nh", "Ih Rh recovery r * Ih", "Rh Sh waning w * Rh",
			"- Sv emergence g * Nv", "Sv Ev feeding a * c * Sv * Ih / Nh", "Ev Iv incubation Ev / n")...),
		"strains": sketch("Two strains", "S I1* I2* R1 R2 J1* J2* R", "S I1 first b1 * S * I1", "S I2 second b2 * S * I2", "I1 R1 clear g * I1",
			"I2 R2 clear g * I2", "R1 J2 cross b2 * R1 * I2", "R2 J1 cross b1 * R2 * I1", "J1 R clear g * J1", "J2 R clear g * J2"),
		"hospital": sketch("Hospital, with deaths leaving", wards+" D",
			slices.Concat(hospital, []string{"ICU D fatality f * ICU"}, each(wards, "%[1]s - death mu * %[1]s"))...),
		"drain": sketch("Hospital, with deaths counted", wards+" D", append(each(wards, "%[1]s D death mu * %[1]s"), hospital...)...),
	}
}
