package present

import "strings"

var toHeadlines = strings.NewReplacer(
	"R0, herd immunity and the final size hold", "R0, the doubling time and herd immunity hold",
	"the growth rate and final size are those", "the doubling time is that",
)

// HeadlineNotes words the notes of analyses for a page that shows only R0, the doubling time and herd immunity.
func (a Analyses) HeadlineNotes() (notes []string) {
	for _, note := range a.Notes() {
		note = toHeadlines.Replace(note)
		if !strings.Contains(note, "final size") && !strings.Contains(note, "no elasticity") {
			notes = append(notes, note)
		}
	}
	return notes
}
