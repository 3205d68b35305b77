package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/ui/chart"
)

// Limits on a figure, past which nobody could read it.
const (
	MaxPanels = 24
	MaxCurves = 500 // runs
	maxLabels = 20
)

// PanelChoices are the values of Curves.Panels, the default first.
var PanelChoices = []string{"auto", "one", "series", "scenario"}

// Curves is a figure of runs through time, or in a phase plane.
type Curves struct {
	Model  *service.Model
	First  int    // the runs' series are drawn from this one on
	End    int    // and, unless it is 0, stop before this one
	Panels string // what has a panel of its own
	Log    bool
	Phase  bool // the second series is drawn against the first
	// Guides are levels of the series of these names.
	Guides map[string][]chart.Guide
	// Rules, if set, are the runs whose rules are shaded, in place of those drawn.
	Rules []batch.Run

	stats map[*sim.Result][]batch.Run // around each run that is a median
}

// Figure draws runs, of which there must be some. It also says which panel matters most.
func (c Curves) Figure(runs []batch.Run) (f *chart.Figure, lead int, err error) {
	m := runs[0].Model
	d := drawing{Curves: c, runs: runs, subjects: c.subjects(c.around(runs))}
	if c.End > 0 {
		d.subjects = d.subjects[:runs[0].Row[c.First:c.End].Size()]
	}
	for _, run := range runs {
		if !slices.Contains(d.scenarios, run.Request.Scenario) {
			d.scenarios = append(d.scenarios, run.Request.Scenario)
		}
	}
	f = &chart.Figure{Title: Title(m), Subtitle: d.subtitle(), X: timeAxis(m)}
	if c.Phase {
		return f, 0, d.phasePlane(f)
	}
	parts := d.parts()
	if len(parts) > MaxPanels {
		return nil, 0, tooManyPanels(len(parts)).Hintf("choose fewer series with %v, or add groups up with sum()", option.Plot)
	}
	for _, p := range parts {
		f.Panels = append(f.Panels, d.panel(p))
	}
	// A state has one colour in every chart of its model.
	if states := model.Names(m.States); len(runs) == 1 && len(states) <= 7 &&
		!slices.ContainsFunc(d.subjects, func(s subject) bool { return !slices.Contains(states, s.name) && !s.rt }) {
		f.Order = states
	}
	lead = slices.IndexFunc(parts, func(p part) bool { return slices.ContainsFunc(p.subjects, func(s subject) bool { return s.lead }) })
	return f, max(lead, 0), nil
}

func tooManyPanels(panels int) *note.Error {
	return note.Errorf(note.Other, "this chart would have %d panels, and the limit is %d", panels, MaxPanels)
}

func timeAxis(m *model.Model) chart.Axis {
	if m.Time.Epoch != nil {
		return chart.Axis{Epoch: m.Time.Epoch}
	}
	return chart.Axis{Label: "day"}
}

type drawing struct {
	Curves
	runs      []batch.Run
	subjects  []subject
	scenarios []*model.Scenario
}

// A part is what one panel shows.
type part struct {
	title    string
	subjects []subject
	runs     []batch.Run
}

func (d *drawing) subtitle() string {
	scenario := ""
	if len(d.scenarios) == 1 {
		scenario = scenarioName(d.scenarios[0])
	}
	summed := ""
	if slices.ContainsFunc(d.subjects, func(s subject) bool {
		state := d.runs[0].Model.Symbol(s.name)
		return state != nil && len(state.Shape) > 0
	}) {
		summed = "all groups together"
	}
	chance := ""
	if d.stats != nil {
		chance = "the median, and the bands that hold 50% and 95% of runs"
		if d.runs[0].Drawn {
			chance += " from the fit's draws"
		}
	} else if d.runs[0].Stat == "mean" {
		chance = "the mean of many runs"
	} else if d.runs[0].IsStochastic() {
		chance = fmt.Sprintf("single runs by %s, seed %d", d.runs[0].Method, d.runs[0].Seed)
	}
	return joined("; ", scenario, summed, chance, Changes(d.runs[0].Model))
}

func (d *drawing) parts() (parts []part) {
	switch {
	case d.Panels == "scenario":
		for _, s := range d.scenarios {
			parts = append(parts, part{s.Name, d.subjects, slices.DeleteFunc(slices.Clone(d.runs), func(r batch.Run) bool { return r.Request.Scenario != s })})
		}
	case d.Panels == "one":
		parts = []part{{"", d.subjects, d.runs}}
	case d.Panels == "series" || len(d.runs) > 1:
		for _, s := range d.subjects {
			parts = append(parts, part{s.name, []subject{s}, d.runs})
		}
	default:
		groups := d.alike()
		for _, alike := range groups {
			var names []string
			for _, s := range alike {
				if len(groups) > 1 && !slices.Contains(names, s.series) {
					names = append(names, s.series)
				}
			}
			parts = append(parts, part{strings.Join(names, ", "), alike, d.runs})
		}
	}
	return parts
}

// alike groups the subjects by unit and by size, so that no line is flattened
// under a far higher one. The cells of a series stay together.
func (d *drawing) alike() (groups [][]subject) {
	const flattened = 6
	top := map[string]float64{}
	for _, s := range d.subjects {
		top[s.series] = max(top[s.series], s.top)
	}
	bySize := slices.Clone(d.subjects)
	slices.SortStableFunc(bySize, func(a, b subject) int { return cmp.Compare(top[b.series], top[a.series]) })
	for _, s := range bySize {
		at := slices.IndexFunc(groups, func(g []subject) bool {
			return g[0].unit == s.unit && (d.Log || top[s.series] == 0 || flattened*top[s.series] >= top[g[0].series])
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], s)
	}
	for _, g := range groups {
		slices.SortFunc(g, func(a, b subject) int { return a.cell - b.cell })
	}
	return groups
}

func (d *drawing) panel(p part) chart.Panel {
	panel := chart.Panel{Title: p.title, Y: chart.Axis{Log: d.Log, Label: p.subjects[0].unit}, Spans: spans(p.runs)}
	if d.Rules != nil {
		panel.Spans = spans(slices.DeleteFunc(slices.Clone(d.Rules), func(ruled batch.Run) bool {
			return !slices.ContainsFunc(p.runs, func(run batch.Run) bool { return run.Request.Scenario == ruled.Request.Scenario })
		}))
	}
	if slices.ContainsFunc(p.subjects, func(s subject) bool { return s.unit != panel.Y.Label }) {
		panel.Y.Label = ""
	}
	if len(d.subjects) == 1 && d.Panels != "scenario" {
		panel.Title, panel.Y.Label = "", p.subjects[0].withUnit()
	}
	for _, s := range p.subjects {
		if s.rt {
			panel.Guides = append(panel.Guides, chart.Guide{Label: "Rt = 1", Value: 1})
		}
		panel.Guides = append(panel.Guides, d.Guides[s.name]...)
		for i, run := range p.runs {
			line := d.line(p, i)
			line.X, line.Y, line.Bands = run.Times, run.Column(s.cell), d.bands(run, s.cell)
			switch {
			case len(p.subjects) > maxLabels:
				line.Label, line.Style = joined(", ", s.series, line.Label), chart.Faint
			case len(p.subjects) > 1 || line.Label == "" && len(d.subjects) > 1 && line.Style == chart.Solid:
				line.Label = joined(", ", s.name, line.Label)
			}
			panel.Lines = append(panel.Lines, line)
			if len(p.runs) == 1 && d.stats == nil && !s.rt && (s.lead && s.name == s.series || len(p.subjects) == 1) {
				panel.Marks = append(panel.Marks, peak(run.Time, s.name, line)...)
			}
		}
	}
	return panel
}

// line labels and styles one of a panel's runs, by what sets it apart from the others.
func (d *drawing) line(p part, i int) (line chart.Line) {
	run := p.runs[i]
	if p.runs[0].Request.Scenario != p.runs[len(p.runs)-1].Request.Scenario {
		line.Label = run.Request.Scenario.Name
	}
	switch {
	case d.stats == nil && p.runs[0].Number != p.runs[len(p.runs)-1].Number:
		line.Label, line.Style = joined(", ", line.Label, run.DescribePoint(human.Round)), chart.Faint
	case len(run.Point) == 0:
	case len(run.Point) == 1 && line.Label == "" && len(p.subjects) == 1 && len(p.runs) > 5:
		low, high := math.Inf(1), math.Inf(-1)
		for _, other := range p.runs {
			low, high = min(low, other.Point[0]), max(high, other.Point[0])
		}
		line.Label, line.Style, line.Shade = run.DescribePoint(human.Round), chart.Graded, (run.Point[0]-low)/(high-low)
	case len(p.runs) > maxLabels:
		line.Style = chart.Faint
	default:
		line.Label = joined(", ", line.Label, run.DescribePoint(human.Round))
	}
	return line
}
