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
const minTerminalWidth, minTerminalHeight = 24, 8

// Terminal draws the first panel in braille, as lines that each end in a newline.
// Title, axes and legend included, it takes width columns by height lines, but at
// least 24 by 8. Lines carry a key, so that they can be told apart without colour.
// A figure without panels gives "".
func (f *Figure) Terminal(width, height int, colour bool) string {
	if len(f.Panels) == 0 {
		return ""
	}
	width, height = max(width, minTerminalWidth), max(height, minTerminalHeight)
	t := terminalPlot{panel: f.Panels[0], set: collectSeries(f.Panels[:1]), ansi: ansiStyler(colour), width: width}
	t.view.x, t.view.y = xScale(f.X, f.Panels[:1]), t.panel.yScale()
	if t.panel.Heat != nil {
		t.heatMap = newHeatMap(t.panel.Heat, t.view, f.Panels[:1])
	}
	t.chooseKeys()

	var lines []string
	if title := t.title(f.Title); title != "" {
		lines = append(lines, t.ansi.styled(sgrBold, truncate(title, width)))
	}
	legend := wrapLegend(t.legendItems(f.X.Label), t.ansi, width, max(1, height/4))
	rows := height - len(lines) - len(legend) - 2
	labels, gutter := t.yLabels(rows)
	s := newScreen(width-gutter-2, rows)
	t.view.area = s.area()
	t.draw(s)
	for i, label := range labels {
		axis := " │"
		if label != "" {
			axis = " ┤"
		}
		lines = append(lines, alignRight(label, gutter)+axis+s.row(i, t.ansi))
	}
	return strings.Join(slices.Concat(lines, t.xAxis(gutter+2), legend), "\n") + "\n"
}

// terminalPlot is a Panel laid out for a terminal.
type terminalPlot struct {
	panel   Panel
	view    viewport
	heatMap *heatMap // nil unless it is a heat map
	set     seriesSet
	entries []*series // of the legend
	keys    []rune    // the character that marks each entry's line; nil if there is only one series
	ansi    ansiStyler
	width   int
}

func (t *terminalPlot) title(ofFigure string) string {
	if t.panel.Heat != nil {
		return titleWithUnit(cmp.Or(t.panel.Title, ofFigure), t.panel.Heat.Colour.Label)
	}
	return titleWithUnit(cmp.Or(t.panel.Title, ofFigure), t.panel.Y.Label)
}

func titleWithUnit(title, unit string) string {
	title = canvas.Clean(title)
	unit = canvas.Clean(unit)
	if title != "" && unit != "" && title != unit {
		return title + " (" + unit + ")"
	}
	return cmp.Or(title, unit)
}

// chooseKeys uses the labels' initials if they all differ, and otherwise numbers the lines.
func (t *terminalPlot) chooseKeys() {
	const numbers = "123456789abcdefghijklmnopqrstuvwxyz"
	if needsLegend([]Panel{t.panel}) {
		t.entries = t.set.legendEntries()
	}
	t.entries = t.entries[:min(len(t.entries), len(numbers))]
	if len(t.set.all) < 2 {
		return
	}
	for _, s := range t.entries {
		initial := []rune(s.label)[0]
		if slices.Contains(t.keys, initial) || uniseg.StringWidth(string(initial)) != 1 {
			t.keys = []rune(numbers[:len(t.entries)])
			return
		}
		t.keys = append(t.keys, initial)
	}
}

// yLabels returns the tick label of each row, and the width of the widest.
func (t *terminalPlot) yLabels(rows int) (labels []string, width int) {
	labels = make([]string, rows)
	for _, tick := range t.view.y.Ticks(min(rows, max(4, rows/2+1))) {
		dot := math.Round((1 - t.view.y.Position(tick.Value)) * float64(rows*dotsDown-1))
		label := truncate(tickText(tick), t.width/2)
		labels[int(dot)/dotsDown], width = label, max(width, uniseg.StringWidth(label))
	}
	return labels, width
}

func (t *terminalPlot) draw(s screen) {
	for _, g := range t.view.guideLines(t.panel.Guides) {
		s.line([]point{g.from, g.to}, 4, canvas.RGB(midGrey), nil)
	}
	traces := map[*series][]trace{}
	for _, trace := range t.set.inDrawOrder(t.view.traces(t.panel.Lines)) {
		owner := t.set.byLabel[trace.Label]
		colour := t.set.colour(trace.Line)
		if len(trace.bands) > 0 { // only the widest: more outlines would be a blur
			for _, outline := range t.view.band(trace.X, trace.Bands[0]) {
				s.line(outline, 3, colour, owner)
			}
		}
		for _, polyline := range trace.polylines {
			s.line(polyline, 1, colour, owner)
		}
		for _, dot := range trace.dots {
			s.line([]point{dot}, 1, colour, owner)
		}
		traces[owner] = append(traces[owner], trace)
	}
	for _, m := range t.panel.Marks {
		if at := t.view.project(m.X, m.Y); !isGap(at) {
			c, _ := s.cell(at)
			c.symbol = '●'
			c.colour = canvas.RGB(black)
		}
	}
	for i, key := range t.keys {
		s.drawKey(t.entries[i], key, traces[t.entries[i]], float64(i+1)/float64(len(t.keys)+1))
	}
	if t.heatMap != nil {
		t.heatMap.shadeScreen(s, t.view)
	}
}

// xAxis returns the axis line, which is doubled under spans, and the line of tick labels.
func (t *terminalPlot) xAxis(indent int) []string {
	column := func(x float64) int { return indent + int(math.Round(x))/dotsAcross }
	axisLine := []rune(strings.Repeat(" ", indent-1) + "└" + strings.Repeat("─", t.width-indent))
	for _, g := range groupSpans(t.panel.Spans, t.view.x, t.view.area.Max.X) {
		for _, s := range g.intervals {
			for i := column(s.from); i <= column(s.to); i++ {
				axisLine[i] = '═'
			}
		}
	}
	room := func(tick scale.Tick) float64 { return float64(uniseg.StringWidth(tickText(tick)) + 3) }
	labels := ""
	for _, tick := range t.view.x.FittedTicks(10, float64(t.width-indent), room) {
		at := column(t.view.pageX(tick.Value))
		label := tickText(tick)
		if axisLine[at] == '═' {
			axisLine[at] = '╤'
		} else {
			axisLine[at] = '┬'
		}
		width := uniseg.StringWidth(label)
		if gap := min(at-width/2, t.width-width) - uniseg.StringWidth(labels); gap > 0 {
			labels += strings.Repeat(" ", gap) + label
		}
	}
	return []string{string(axisLine), labels}
}

// truncate shortens text to a number of columns.
func truncate(text string, columns int) string {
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

// legendItem is a sample and what it stands for.
type legendItem struct {
	sample, label string
	colour        canvas.Colour
}

func (t *terminalPlot) legendItems(xLabel string) []legendItem {
	var items []legendItem
	if t.heatMap != nil {
		items = append(t.heatMap.legendItems(), legendItem{sample: "↑", label: t.panel.Y.Label})
	}
	for i, s := range t.entries {
		sample := "───"
		if len(s.styles) == 1 && (s.styles[Points] || s.styles[Observed]) {
			sample = "···"
		}
		if t.keys != nil {
			end := string([]rune(sample)[0])
			sample = end + string(t.keys[i]) + end
		}
		items = append(items, legendItem{sample, s.label, s.colour})
	}
	for _, m := range t.panel.Marks {
		items = append(items, legendItem{sample: "●", label: m.Label})
	}
	for _, g := range t.panel.Guides {
		sample := "⠂⠂⠂"
		if g.Vertical {
			sample = "⠅"
		}
		items = append(items, legendItem{sample, g.Label, canvas.RGB(midGrey)})
	}
	for _, g := range groupSpans(t.panel.Spans, t.view.x, 1) {
		items = append(items, legendItem{sample: "══", label: g.label})
	}
	items = append(items, legendItem{sample: "→", label: xLabel})
	return slices.DeleteFunc(items, func(item legendItem) bool { return canvas.Clean(item.label) == "" })
}

// wrapLegend sets the items in at most maxLines lines, and ends with an ellipsis if some are left out.
func wrapLegend(items []legendItem, ansi ansiStyler, columns, maxLines int) []string {
	const gap, more = "   ", " …"
	var lines []string
	room := 0
	for _, item := range items {
		sampleWidth := uniseg.StringWidth(item.sample) + 1
		label := truncate(canvas.Clean(item.label), columns-len(more)-sampleWidth)
		text := ansi.coloured(item.colour, item.sample) + " " + label
		width := sampleWidth + uniseg.StringWidth(label)
		switch {
		case len(gap)+width <= room:
			lines[len(lines)-1] += gap + text
			room -= len(gap) + width
		case len(lines) < maxLines:
			lines = append(lines, text)
			room = columns - len(more) - width
		default:
			lines[len(lines)-1] += more
			return lines
		}
	}
	return lines
}

// A shadeLevel is a range of shades that a terminal shows by one character.
type shadeLevel struct {
	symbol rune
	colour canvas.Colour
}

const shadeLevels = 5

func shadeLevelOf(shade float64) shadeLevel {
	if math.IsNaN(shade) {
		return shadeLevel{'×', canvas.RGB(midGrey)}
	}
	i := min(int(shade*shadeLevels), shadeLevels-1)
	return shadeLevel{[]rune("·░▒▓█")[i], viridis((float64(i) + 0.5) / shadeLevels)}
}

// shadeScreen fills in the characters of the screen that nothing is drawn on.
func (m *heatMap) shadeScreen(s screen, v viewport) {
	for y, row := range s {
		for x := range row {
			middle := pt((float64(x)+0.5)*dotsAcross-0.5, (float64(y)+0.5)*dotsDown-0.5)
			if shade, covered := m.shadeAt(v, middle); covered && row[x] == (character{}) {
				level := shadeLevelOf(shade)
				row[x].symbol, row[x].colour = level.symbol, level.colour
			}
		}
	}
}

// legendItems says what a terminal's characters stand for.
func (m *heatMap) legendItems() (items []legendItem) {
	add := func(shade float64, label string) {
		s := shadeLevelOf(shade)
		items = append(items, legendItem{string([]rune{s.symbol, s.symbol}), label, s.colour})
	}
	switch colours := m.colours; {
	case colours.empty:
	case colours.constant:
		add(0.5, colours.ticks[0].Label)
	default:
		for i := range shadeLevels {
			add((float64(i)+0.5)/shadeLevels, "from "+colours.Label(colours.At(float64(i)/shadeLevels)))
		}
	}
	add(math.NaN(), m.colours.missing)
	return items
}
