package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/ui/present"
)

// A finding is some sentences on one scenario.
type finding struct{ Heading, Text string }

// Text is the findings, for a terminal.
func (r *Report) Text() string {
	text := table.Align([][]string{{present.Title(r.Job.Model)}}, 1) + "\n"
	for _, f := range r.findings() {
		text += table.Align([][]string{{f.Heading + ": " + f.Text}}, 1)
	}
	return text + "\n" + r.basis() + "\n"
}

func (r *Report) findings() []finding {
	first, under := r.results[0], ""
	if len(r.results) > 1 || first.scenario.Name != "base" {
		under = " under " + first.scenario.Name
	}
	var courses []string
	for lead, state := range r.leads {
		subject := "The number in " + state.Name
		if first.first.Population <= 2 {
			subject = "The share in " + state.Name
		}
		if len(state.Shape) > 0 {
			subject += ", all groups together,"
		}
		courses = append(courses, r.tellCourses(subject, first.courses[lead]))
	}
	all := []finding{{"Spread" + under, r.tellSpread()}, {"Course" + under, strings.Join(courses, " ")}}
	if len(r.results) == 1 {
		return all
	}
	for i := 1; i < min(len(r.results), mostScenarios); i++ {
		all = append(all, finding{r.results[i].scenario.Name + " against " + first.scenario.Name, r.compare(i)})
	}
	if more := len(r.results) - mostScenarios; more > 0 {
		all = append(all, finding{count(more) + " more", "The other scenarios are in the table, but not in these sentences or the charts."})
	}
	return all
}

// basis says what kind of figures the findings are.
func (r *Report) basis() string {
	const ranges = "Peaks and outcomes are means, with the range that holds 95% of runs."
	runs := count(r.Job.Runs) + " runs of each scenario"
	switch drawn := len(r.Job.Draws.Targets) > 0; {
	case r.Job.IsStochastic() && drawn:
		return "From " + runs + ", which differ by chance and in their draw of the fitted parameters. " + ranges
	case r.Job.IsStochastic():
		return "From " + runs + ", which differ by chance. " + ranges
	case drawn:
		return "From " + runs + ", each with a draw of the fitted parameters. " + ranges
	}
	return "These figures take the model's assumptions as exact, so they show none of its uncertainty."
}

func (r *Report) tellSpread() string {
	switch {
	case r.Job.Model.Infections() == nil:
		return "No flow of this model is marked as an infection, so it has no reproduction number."
	case r.analyses.Reports == nil:
		return "No reproduction number could be derived: see the caveats."
	}
	a := r.analyses.Reports[0]
	ranged := func(figure func(*ngm.Report) float64, show func(float64) string) string {
		if draws := each(a.Draws, figure); len(draws) > 0 && draws.isWhole() {
			return show(figure(a)) + " (" + spread(draws, show) + ")"
		}
		return show(figure(a))
	}
	text := "This model has no R0: see the caveats."
	if !math.IsNaN(a.R0) {
		r0 := ranged(func(a *ngm.Report) float64 { return a.R0 }, number)
		if r.leadsWithFit() && !math.IsNaN(r.Fit.R0.Estimate+r.Fit.R0.Lower+r.Fit.R0.Upper) { // so that the page has one interval for it
			r0 = fmt.Sprintf("%s (%s to %s)", number(r.Fit.R0.Estimate), number(r.Fit.R0.Lower), number(r.Fit.R0.Upper))
		}
		text = "R0, the infections that one case causes in a population that has not met the disease, is " + r0 + "."
		if math.Abs(a.Rt-a.R0) > noticeable*a.R0 {
			text += " In the population as it starts, a case causes " + number(a.Rt) + "."
		}
	}
	const level = 1e-9 // a day: a slower change is rounding
	switch {
	case math.IsInf(a.GrowthRate, 0):
	case a.GrowthRate > level:
		text += " At the starting rates, cases double every " + ranged(func(a *ngm.Report) float64 { return a.DoublingTime }, dayCount) + " days."
	case a.GrowthRate < -level:
		text += " At the starting rates, cases do not grow: they halve every " + days(-math.Ln2/a.GrowthRate) + "."
	}
	if a.HerdImmunity > level {
		text += " Herd immunity takes " + share(a.HerdImmunity) + " of people to be immune, evenly spread."
	}
	return text
}

// tellCourses describes the curve of a state. Runs that fizzle out are told apart, since a mean over both kinds is like neither.
func (r *Report) tellCourses(subject string, courses []course) string {
	if len(courses) == 1 {
		return subject + " " + r.tellCourse(courses[0]) + "."
	}
	top := func(c course) float64 { return c.top }
	small := each(courses, top).quantile(1-tail) / 10
	large := slices.DeleteFunc(slices.Clone(courses), func(c course) bool { return c.top < small })
	if fizzled := 1 - float64(len(large))/float64(len(courses)); r.Job.IsStochastic() && fizzled > tail {
		subject, courses = fmt.Sprintf("%s stays below %s in %s of runs. In the others it", subject, number(small), share(fizzled)), large
	}
	open := shareOf(courses, func(c course) bool { return c.endsHighest })
	switch {
	case open > tail:
		return fmt.Sprintf("%s reaches %s by %s, but %s of these runs are then at their highest, so a peak cannot be given.", subject, typical(each(courses, top), number), r.day(r.span().End), share(open))
	case !slices.ContainsFunc(courses, func(c course) bool { return c.top > c.start }):
		return subject + " never rises above its start."
	}
	return fmt.Sprintf("%s peaks at %s on %s.", subject, typical(each(courses, top), number), typical(each(courses, func(c course) float64 { return c.topTime }), r.day))
}

func (r *Report) tellCourse(c course) string {
	end := r.day(r.span().End)
	switch {
	case c.endsHighest && c.endsRising:
		return fmt.Sprintf("is still rising when the run ends, at %s on %s", number(c.end), end)
	case c.endsHighest:
		return fmt.Sprintf("rises and levels off, at %s by %s", number(c.end), end)
	case c.top == c.start:
		return fmt.Sprintf("never rises above its start of %s, and is %s on %s", number(c.start), number(c.end), end)
	case c.endsRising:
		return fmt.Sprintf("peaks at %s on %s, and is rising again when the run ends, so a higher peak may follow", number(c.top), r.day(c.topTime))
	}
	return fmt.Sprintf("peaks at %s on %s", number(c.top), r.day(c.topTime))
}
