package web

import (
	"time"

	"github.com/kermack/kermack/internal/ui/chart"
)

// A drawing is a chart.Figure, for the page to draw.
type drawing struct {
	Subtitle    string  `json:"subtitle"`
	X           string  `json:"x"`
	Epoch       string  `json:"epoch"`
	Panels      []panel `json:"panels"`
	Lead        int     `json:"lead"`  // the panel that matters most
	SharedScale bool    `json:"alike"` // the panels are to be compared, on one scale
}

type panel struct {
	Title     string  `json:"title"`
	Y         string  `json:"y"`
	Log       bool    `json:"log"`
	Lines     []line  `json:"lines"`
	Spans     []span  `json:"spans"`
	Guides    []guide `json:"guides"`
	PeakLabel string  `json:"remark"`
}

type line struct {
	Label string       `json:"label"`
	Style string       `json:"style"`
	X     numbers      `json:"x"`
	Y     numbers      `json:"y"`
	Bands [][2]numbers `json:"bands"`
}

type span struct {
	Label string `json:"label"`
	From  number `json:"from"`
	To    number `json:"to"`
}

type guide struct {
	Label    string `json:"label"`
	Value    number `json:"value"`
	Vertical bool   `json:"vertical"`
}

func newDrawing(f *chart.Figure, lead int, alike bool) *drawing {
	d := &drawing{Subtitle: f.Subtitle, X: f.X.Label, Lead: lead, SharedScale: alike}
	if f.X.Epoch != nil {
		d.Epoch = f.X.Epoch.Format(time.DateOnly)
	}
	for _, p := range f.Panels {
		d.Panels = append(d.Panels, newPanel(p))
	}
	return d
}

func newPanel(from chart.Panel) panel {
	styles := map[chart.Style]string{chart.Observed: "dots", chart.Marked: "marked", chart.Path: "path", chart.Faint: "faint"}
	p := panel{Title: from.Title, Y: from.Y.Label, Log: from.Y.Log}
	for _, l := range from.Lines {
		drawn := line{Label: l.Label, Style: styles[l.Style], X: l.X, Y: l.Y}
		for _, band := range l.Bands {
			drawn.Bands = append(drawn.Bands, [2]numbers{band.Low, band.High})
		}
		p.Lines = append(p.Lines, drawn)
	}
	for _, s := range from.Spans {
		p.Spans = append(p.Spans, span{s.Label, number(s.From), number(s.To)})
	}
	for _, g := range from.Guides {
		p.Guides = append(p.Guides, guide{g.Label, number(g.Value), g.Vertical})
	}
	if len(from.Marks) > 0 {
		p.PeakLabel = from.Marks[0].Label
	}
	return p
}

// bars is a chart.Bars of one panel.
type bars struct {
	Subtitle string `json:"subtitle"`
	Axis     string `json:"axis"`
	Bars     []bar  `json:"bars"`
}

type bar struct {
	Label  string `json:"label"`
	Series string `json:"series"`
	Value  number `json:"value"`
	Low    number `json:"low"`
	High   number `json:"high"`
}

func newBars(from *chart.Bars) *bars {
	all := &bars{Subtitle: from.Subtitle, Axis: from.Panels[0].Axis}
	for _, b := range from.Panels[0].Bars {
		all.Bars = append(all.Bars, bar{b.Label, b.Series, number(b.Value), number(b.Low), number(b.High)})
	}
	return all
}
