package web

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A series is a data.Series on its way to the page and back, which spares each move of a slider the reading of a file.
type wireSeries struct {
	Dated   bool     `json:"dated"`
	Times   numbers  `json:"times"`
	Period  float64  `json:"period"`
	Columns []values `json:"columns"`
}

type values struct {
	Name       string  `json:"name"`
	Values     numbers `json:"values"`
	From       numbers `json:"from"`
	Suppressed []bool  `json:"suppressed"`
}

func (s *wireSeries) unpack() (*data.Series, error) {
	n := len(s.Times)
	unpacked, whole := &data.Series{Dated: s.Dated, Times: s.Times, Period: s.Period}, n > 0 && len(s.Columns) > 0 && slices.IsSorted(s.Times)
	for _, c := range s.Columns {
		whole = whole && len(c.Values) == n && (c.From == nil || len(c.From) == n) && (c.Suppressed == nil || len(c.Suppressed) == n)
		unpacked.Columns = append(unpacked.Columns, data.Column{Name: c.Name, Values: c.Values, From: c.From, Suppressed: c.Suppressed})
	}
	if !whole {
		return nil, errors.New("the series is malformed")
	}
	return unpacked, nil
}

// A dataSheet is what a file offers, and what the present choices make of it.
type dataSheet struct {
	Headers []header    `json:"headers"`
	Wide    bool        `json:"wide"`
	Series  *wireSeries `json:"series"`
	Fault   string      `json:"fault"` // why there is no series
	Span    string      `json:"span"`
	Notes   []string    `json:"notes"`
}

type header struct {
	Name    string   `json:"name"`
	Numeric bool     `json:"numeric"`
	Labels  []string `json:"labels"`
}

func (r *request) readData(context.Context) (any, error) {
	const mostValues = 100_000
	loaded, err := r.load(&r.trial)
	if err != nil {
		return nil, err
	}
	var sheet dataSheet
	read, err := r.readSeries(loaded.Model)
	switch {
	case err != nil:
		sheet.Fault = note.Say(err, wording.Flags)
	case len(read.Times)*len(read.Columns) > mostValues:
		sheet.Fault = fmt.Sprintf("the page draws at most %d values of data: choose fewer columns or rows", mostValues)
	default:
		sheet.Series, sheet.Notes = &wireSeries{Dated: read.Dated, Times: read.Times, Period: read.Period}, read.Notes.Say(wording.Flags)
		sheet.Span = fmt.Sprintf("%d rows, %s to %s", len(read.Times), read.When(read.Times[0]), read.When(read.Times[len(read.Times)-1]))
		for _, c := range read.Columns {
			sheet.Series.Columns = append(sheet.Series.Columns, values{c.Name, c.Values, c.From, c.Suppressed})
		}
	}
	if r.File != nil {
		contents, _ := series.ReadContents(r.File.Name, r.File.Bytes, r.File.Selection) // any fault is that of the series too
		for _, h := range contents.Headers {
			sheet.Headers = append(sheet.Headers, header(h))
		}
		sheet.Wide = contents.Wide
	}
	return sheet, nil
}

func (r *request) readSeries(m *model.Model) (*data.Series, error) {
	if r.File == nil || len(r.File.Bytes) > MaxDataBytes {
		return nil, fmt.Errorf("this needs a data file, of at most %d MB", MaxDataBytes>>20)
	}
	selection := r.File.Selection
	selection.Wanted, selection.Levels = likelihood.Wanted(m), likelihood.Levels(m)
	return series.Read(r.File.Name, r.File.Bytes, selection)
}
