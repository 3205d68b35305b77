package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// The smallest terminal chart.
const leastWidth, leastHeight = 24, 8

// Terminal draws the first panel in braille, as lines that each end in a newline.
// Title, axes and legend included, it takes width columns by height lines, but at
// least 24 by 8. Lines carry a key, so that they can be told apart without colour.
// A figure without panels gives "".
func (f *Figure) Terminal(width, height int, colour bool) string {
	if len(f.Panels) == 0 {
		return ""
	}
	width, height = max(width, leastWidth), max(height, leastHeight)
	t := terminal{Panel: f.Panels[0], set: gatherSeries(f.Panels[:1]), paint: painter(colour), width: width}
	t.x, t.y = xScale(f.X, f.Panels[:1]), t.yScale()
	if t.Heat != nil {
		t.field = newField(t.Heat, t.view, f.Panels[:1])
	}
	t.chooseKeys()

	var lines []string
	if title := t.title(f.Title); title != "" {
		lines = append(lines, t.paint.styled("1", cut(title, width)))
	}
	legend := flowLegend(t.legendItems(f.X.Label), t.paint, width, max(1, height/4))
	rows := height - len(lines) - len(legend) - 2
	labels, gutter := t.yLabels(rows)
	s := newScreen(width-gutter-2, rows)
	t.area = s.area()
	t.draw(s)
	for i, label := range labels {
		axis := " │"
		if label != "" {
			axis = " ┤"
		}
		lines = append(lines, alignRight(label, gutter)+axis+s.row(i, t.paint))
	}
	return strings.Join(slices.Concat(lines, t.xAxis(gutter+2), legend), "\n") + "\n"
}

// terminal is a Panel on its way to becoming text.
type terminal struct {
	Panel
	view
	field  *field // nil unless it is a heat map
	set    seriesSet
	listed []*series
	keys   []rune // of the listed, if there are several
	paint  painter
	width  int
}

func (t *terminal) title(ofFigure string) string {
	if t.Heat != nil {
		return titleWithUnit(cmp.Or(t.Title, ofFigure), t.Heat.Colour.Label)
	}
	return titleWithUnit(cmp.Or(t.Title, ofFigure), t.Y.Label)
}

func titleWithUnit(title, unit string) string {
	title, unit = canvas.Clean(title), canvas.Clean(unit)
	if title != "" && unit != "" && title != unit {
		return title + " (" + unit + ")"
	}
	return cmp.Or(title, unit)
}

// chooseKeys uses the labels' initials if they all differ, and otherwise numbers the lines.
func (t *terminal) chooseKeys() {
	const numbers = "123456789abcdefghijklmnopqrstuvwxyz"
	if needsLegend([]Panel{t.Panel}) {
		t.listed = t.set.listed()
	}
	t.listed = t.listed[:min(len(t.listed), len(numbers))]
	if len(t.set.all) < 2 {
		return
	}
	for _, s := range t.listed {
		initial := []rune(s.label)[0]
		if slices.Contains(t.keys, initial) || uniseg.StringWidth(string(initial)) != 1 {
			t.keys = []rune(numbers[:len(t.listed)])
			return
		}
		t.keys = append(t.keys, initial)
	}
}

// yLabels returns the tick label of each row, and the width of the widest.
func (t *terminal) yLabels(rows int) (labels []string, width int) {
	labels = make([]string, rows)
	for _, tick := range t.y.Ticks(min(rows, max(4, rows/2+1))) {
		dot := math.Round((1 - t.y.Position(tick.Value)) * float64(rows*dotsDown-1))
		label := cut(oneLine(tick), t.width/2)
		labels[int(dot)/dotsDown], width = label, max(width, uniseg.StringWidth(label))
	}
	return labels, width
}

func (t *terminal) draw(s screen) {
	for _, g := range t.guideLines(t.Guides) {
		s.line([]point{g.from, g.to}, 4, canvas.RGB(midGrey), nil)
	}
	traces := map[*series][]trace{}
	for _, trace := range t.set.layered(t.project(t.Lines)) {
		owner, colour := t.set.byLabel[trace.Label], t.set.colour(trace.Line)
		if len(trace.bands) > 0 { // only the widest: more outlines would be a blur
			for _, outline := range t.band(trace.X, trace.Bands[0]) {
				s.line(outline, 3, colour, owner)
			}
		}
		for _, run := range trace.runs {
			s.line(run, 1, colour, owner)
		}
		for _, dot := range trace.dots {
			s.line([]point{dot}, 1, colour, owner)
		}
		traces[owner] = append(traces[owner], trace)
	}
	for _, m := range t.Marks {
		if at := t.at(m.X, m.Y); !isGap(at) {
			c, _ := s.cell(at)
			c.symbol, c.colour = '●', canvas.RGB(black)
		}
	}
	for i, key := range t.keys {
		s.tag(t.listed[i], key, traces[t.listed[i]], float64(i+1)/float64(len(t.keys)+1))
	}
	if t.field != nil {
		t.field.sketch(s, t.view)
	}
}

// xAxis returns the rule, which is heavy under spans, and the line of tick labels.
func (t *terminal) xAxis(indent int) []string {
	column := func(x float64) int { return indent + int(math.Round(x))/dotsAcross }
	rule := []rune(strings.Repeat(" ", indent-1) + "└" + strings.Repeat("─", t.width-indent))
	for _, g := range groupSpans(t.Spans, t.x, t.area.Max.X) {
		for _, s := range g.stretches {
			for i := column(s.from); i <= column(s.to); i++ {
				rule[i] = '═'
			}
		}
	}
	room := func(tick scale.Tick) float64 { return float64(uniseg.StringWidth(oneLine(tick)) + 3) }
	labels := ""
	for _, tick := range t.x.FittedTicks(10, float64(t.width-indent), room) {
		at, label := column(t.across(tick.Value)), oneLine(tick)
		if rule[at] == '═' {
			rule[at] = '╤'
		} else {
			rule[at] = '┬'
		}
		width := uniseg.StringWidth(label)
		if gap := min(at-width/2, t.width-width) - uniseg.StringWidth(labels); gap > 0 {
			labels += strings.Repeat(" ", gap) + label
		}
	}
	return []string{string(rule), labels}
}

// cut shortens text to a number of columns.
func cut(text string, columns int) string {
	if uniseg.StringWidth(text) <= columns {
		return text
	}
	end := 0
	for g := uniseg.NewGraphemes(text); g.Next() && g.Width() < columns; columns -= g.Width() {
		_, end = g.Positions()
	}
	return text[:end] + "…"
}

func alignRight(text string, columns int) string {
	return strings.Repeat(" ", max(0, columns-uniseg.StringWidth(text))) + text
}
