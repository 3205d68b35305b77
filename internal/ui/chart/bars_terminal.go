package chart

import (
	"cmp"
	"math"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// Terminal draws every panel in blocks, as lines that each end in a newline and take at
// most width columns, or 24 if that is more. Intervals are written out where there is room.
// Without panels it gives "".
func (b *Bars) Terminal(width int, colour bool) string {
	t := barTerminal{b.series(), ansiStyler(colour), max(width, minTerminalWidth)}
	var lines []string
	for i, p := range b.Panels {
		if i > 0 {
			lines = append(lines, "")
		}
		if title := titleWithUnit(cmp.Or(p.Title, b.Title), p.Axis); title != "" {
			lines = append(lines, t.ansi.styled(sgrBold, truncate(title, t.width)))
		}
		lines = append(lines, t.panel(p)...)
	}
	if len(t.set.all) > 1 {
		var items []legendItem
		for _, s := range t.set.legendEntries() {
			items = append(items, legendItem{blocks(s, 2), s.label, s.colour})
		}
		lines = append(lines, wrapLegend(items, t.ansi, t.width, len(items))...)
	}
	if len(lines) == 0 {
		return ""
	}
	return strings.Join(lines, "\n") + "\n"
}

// barTerminal is what the panels of a terminal bar chart share.
type barTerminal struct {
	set   seriesSet
	ansi  ansiStyler
	width int
}

// blocks returns a bar in the series' own texture, which tells it apart without colour.
func blocks(s *series, length int) string {
	textures := []string{"█", "░", "▓", "▒"}
	return strings.Repeat(textures[s.rank%len(textures)], length)
}

// panel returns a line for each bar: its label, its blocks, its value and its interval.
func (t barTerminal) panel(p BarPanel) (lines []string) {
	const minRoom = 12 // for the blocks, before intervals give way
	extent := p.extent()
	var labelWidth, valueWidth, intervalWidth int
	for _, bar := range p.Bars {
		labelWidth = max(labelWidth, min(uniseg.StringWidth(canvas.Clean(bar.Label)), t.width/3))
		valueWidth = max(valueWidth, min(uniseg.StringWidth(bar.text(extent)), t.width/2))
		intervalWidth = max(intervalWidth, uniseg.StringWidth(bar.intervalText(extent)))
	}
	room := t.width - labelWidth - valueWidth - 3 // two spaces and the zero line
	showIntervals := room-intervalWidth >= minRoom
	if showIntervals {
		room -= intervalWidth
	}
	zero := int(math.Round(extent.Position(0) * float64(room)))
	for _, row := range p.rows(t.set) {
		label := truncate(canvas.Clean(row[0].Label), labelWidth)
		for _, bar := range row {
			s := t.set.byLabel[bar.Series]
			length := 0
			if bar.hasValue() {
				length = int(math.Round((extent.Position(bar.Value) - extent.Position(0)) * float64(room)))
			}
			left, right := min(max(-length, 0), zero), min(max(length, 0), room-zero)
			line := alignRight(label, labelWidth) + strings.Repeat(" ", 1+zero-left) +
				t.ansi.coloured(s.colour, blocks(s, left)) + "│" + t.ansi.coloured(s.colour, blocks(s, right)) +
				alignRight(truncate(bar.text(extent), valueWidth), room-zero-right+1+valueWidth)
			if showIntervals {
				line += bar.intervalText(extent)
			}
			lines = append(lines, line)
			label = ""
		}
	}
	return lines
}

func (b Bar) intervalText(extent scale.Scale) string {
	if !b.hasInterval() {
		return ""
	}
	return "  (" + extent.Label(b.Low) + " to " + extent.Label(b.High) + ")"
}
