package chart

import (
	"slices"

	"github.com/rivo/uniseg"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// legendItem is a sample and what it stands for.
type legendItem struct {
	sample, label string
	colour        canvas.Colour
}

func (t *terminal) legendItems(xLabel string) []legendItem {
	var items []legendItem
	if t.field != nil {
		items = append(t.field.legendItems(), legendItem{sample: "↑", label: t.Y.Label})
	}
	for i, s := range t.listed {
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
	for _, m := range t.Marks {
		items = append(items, legendItem{sample: "●", label: m.Label})
	}
	for _, g := range t.Guides {
		sample := "⠂⠂⠂"
		if g.Vertical {
			sample = "⠅"
		}
		items = append(items, legendItem{sample, g.Label, canvas.RGB(midGrey)})
	}
	for _, g := range groupSpans(t.Spans, t.x, 1) {
		items = append(items, legendItem{sample: "══", label: g.label})
	}
	items = append(items, legendItem{sample: "→", label: xLabel})
	return slices.DeleteFunc(items, func(item legendItem) bool { return canvas.Clean(item.label) == "" })
}

// flowLegend flows the items into at most the given number of lines.
func flowLegend(items []legendItem, paint painter, columns, most int) []string {
	const gap, more = "   ", " …"
	var lines []string
	room := 0
	for _, item := range items {
		sampleWidth := uniseg.StringWidth(item.sample) + 1
		label := cut(canvas.Clean(item.label), columns-len(more)-sampleWidth)
		text, width := paint.in(item.colour, item.sample)+" "+label, sampleWidth+uniseg.StringWidth(label)
		switch {
		case len(gap)+width <= room:
			lines[len(lines)-1] += gap + text
			room -= len(gap) + width
		case len(lines) < most:
			lines, room = append(lines, text), columns-len(more)-width
		default:
			lines[len(lines)-1] += more
			return lines
		}
	}
	return lines
}
