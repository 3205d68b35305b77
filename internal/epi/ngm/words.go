package ngm

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// One diagram can mean two things: S -> X may vaccinate people or age them. Their names then tell which.
// docs/analysis.md lists these words.
var (
	vaccineWords    = regexp.MustCompile(`vacc|vax|immuni[sz]|immune|inocul|jab|dose|boost|protected`)
	negatingWords   = regexp.MustCompile(`un(vac|vax|imm|prot|jab)|non|\bnot?\b|never|naive|zero|fail|wan[ei]|los[est]|revert`)
	deathWords      = regexp.MustCompile(`death|dead|\bdie|dying|mortal|deceas|\bkill`)
	demographyWords = regexp.MustCompile(`\bage|\baging|matur|\bgrow|\bolder|birthday|retire|migrat|travel|commut|discharge`)
	ageLabelWords   = regexp.MustCompile(`young|\bold|child|\bkid|adult|senior|elder|^\d+(-\d+|\+)$`)
	immatureWords   = regexp.MustCompile(`matern|antibod|infant|newborn|larva|\begg|pupa|aquatic|juvenile|immature|\bmale|^[ml]$`)
	sizeWords       = regexp.MustCompile(`^n([^a-z]|tot|$)|pop|total`)
	strainWords     = regexp.MustCompile(`strain|variant|serotype|genotype|lineage|clade|pathogen`)
	wordBoundary    = regexp.MustCompile(`(\p{Ll})(\p{Lu})|_`)
)

// says reports whether a name has one of some words. It takes fromAge and from_age as two words.
func says(name string, words *regexp.Regexp) bool {
	return words.MatchString(strings.ToLower(wordBoundary.ReplaceAllString(name, "$1 $2")))
}

func saysVaccinated(name string) bool { return says(name, vaccineWords) && !says(name, negatingWords) }

// qualifier is what tells a state from its like in another population: the 1 of S1 and V1, or the north of vaccinated_north.
func qualifier(name string) string {
	name = strings.ToLower(name)
	if i := strings.LastIndex(name, "_"); i >= 0 {
		return name[i+1:]
	}
	_, first := utf8.DecodeRuneInString(name)
	return name[first:]
}

func isAge(axis model.Axis) bool {
	return says(axis.Name, demographyWords) || slices.ContainsFunc(axis.Labels, func(label string) bool { return says(label, ageLabelWords) })
}

// vaccinatedCells marks the cells of a state whose names say that they are vaccinated, or immune:
// by the state's own name, or by their label in a group of vaccination statuses.
func vaccinatedCells(s *system.State) []bool {
	cells := slices.Repeat([]bool{saysVaccinated(s.Name)}, s.People.Size)
	for _, axis := range s.Shape {
		if !says(axis.Name+" "+strings.Join(axis.Labels, " "), vaccineWords) {
			continue
		}
		unvaccinated := slices.IndexFunc(axis.Labels, func(label string) bool { return says(label, negatingWords) })
		if unvaccinated < 0 && !says(axis.Name, vaccineWords) {
			unvaccinated = slices.IndexFunc(axis.Labels, func(label string) bool { return !says(label, vaccineWords) })
		}
		isVaccinated := make([]bool, len(axis.Labels))
		for i, label := range axis.Labels {
			isVaccinated[i] = i != max(unvaccinated, 0) && says(axis.Name+" "+label, vaccineWords)
		}
		for cell, label := range projected(s, model.Shape{axis}) {
			cells[cell] = cells[cell] || isVaccinated[label]
		}
	}
	return cells
}
