package report

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/present"
)

func number(x float64) string {
	if x < 0 {
		return "−" + human.Round(-x)
	}
	return human.Round(x)
}

func count(n int) string { return human.Round(float64(n)) }

// tenths rounds away the part of a day that the mean of many runs gives for no gain.
func tenths(days float64) float64 {
	if math.Abs(days) < 10 {
		return days
	}
	return math.Round(10*days) / 10
}

func dayCount(x float64) string { return number(tenths(x)) }

func days(x float64) string {
	if text := dayCount(x); text != "1" {
		return text + " days"
	}
	return "1 day"
}

// day writes a time as a date, if the model has dates.
func (r *Report) day(t float64) string {
	span, whole := r.span(), math.Floor(t)
	if r.isEnsemble() && span.Every >= 1 { // the mean of some dates is the nearest one
		whole = math.Round(t)
	}
	if span.Date(whole) == "" {
		return "day " + dayCount(t)
	}
	return span.Epoch.AddDate(0, 0, int(whole)).Format("2 Jan 2006")
}

// share writes a part of a whole, which it never rounds up to the whole.
func share(part float64) string {
	if part < 1 && part > 0.999 {
		return "over 99.9%"
	}
	return present.Percent(part)
}

// spread writes the range that holds 95% of a sample.
func spread(s sample, show func(float64) string) string {
	return show(s.quantile(tail)) + " to " + show(s.quantile(1-tail))
}

// typical writes the mean of a sample, with its range if it is of many runs.
func typical(s sample, show func(float64) string) string {
	if len(s) == 1 {
		return show(s[0])
	}
	return show(s.mean()) + " (" + spread(s, show) + ")"
}

// sentence makes one of a note. A name of the model's keeps its case, for beta is not Beta.
func (r *Report) sentence(note string) string {
	word := note[:strings.IndexFunc(note+" ", func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' })]
	if first, size := utf8.DecodeRuneInString(note); word != "" && r.Job.Model.Symbol(word) == nil && !strings.Contains(word, "_") {
		note = string(unicode.ToUpper(first)) + note[size:]
	}
	if strings.HasSuffix(note, "?") {
		return note
	}
	return strings.TrimSuffix(note, ".") + "."
}
