package incidence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

// Assumptions is what Zhang's estimator takes as known.
type Assumptions struct {
	Contacts   float64 // a person has in a day
	Incubation float64 // in days
	Recovery   float64 // a rate, a day
}

// Check refuses what no disease has.
func (a Assumptions) Check() error {
	if !(a.Contacts > 0 && a.Incubation > 0 && a.Recovery >= 0) || math.IsInf(a.Contacts+a.Incubation+a.Recovery, 0) {
		return errors.New("--contacts and --incubation must be above 0, and --recovery 0 or more")
	}
	return nil
}

// Rates is Zhang's first estimates for an SEIR model in which the exposed infect too.
type Rates struct {
	B, B2               float64 // the chance of infection in a contact with the ill, and with the exposed
	Gamma, GammaCentred float64 // the rate of removal, a day
	LeastB, LeastB2     float64 // B and B2 by least squares over all days
	Identifiable        bool    // whether the data tell B from B2
	Notes               note.List
}

// EstimateRates applies Zhang's estimator to the daily columns active and removed.
func EstimateRates(s *data.Series, a Assumptions) (*Rates, error) {
	if err := a.Check(); err != nil {
		return nil, err
	}
	active, removed, err := levels(s)
	if err != nil {
		return nil, err
	}
	e := balance(active, a)
	if len(e.inflow) == 0 {
		return nil, errors.New("active has too few days in a row with cases to estimate b and b2")
	}
	r := &Rates{Gamma: removalRate(active, removed, 0), GammaCentred: removalRate(active, removed, 1)}
	if lost := len(active) - len(e.inflow); lost > 0 {
		addf(&r.Notes, "b and b2 leave out %d of %d days, with no cases or within two days of a missing or negative count", lost, len(active))
	}
	if lost := len(removed) - len(known(removed)); lost > 0 {
		addf(&r.Notes, "gamma leaves out the %d of %d days on which removed is missing or negative", lost, len(removed))
	}
	if !slices.IsSorted(known(removed)) {
		addf(&r.Notes, "removed falls on some days, but gamma takes it for a running total")
	}
	if slices.Min(e.exposed) < 0 {
		addf(&r.Notes, "on some days active falls faster than --recovery allows, which implies fewer than no exposed: b and b2 mean little")
	}
	r.B, r.B2 = e.leastNorm()
	r.LeastB, r.LeastB2, r.Identifiable = e.leastSquares()
	squares := fmt.Sprintf("least squares over all days gives %.2g and %.2g", r.LeastB, r.LeastB2)
	if math.IsNaN(r.LeastB) {
		squares = "least squares has no single answer"
	}
	if r.Identifiable {
		addf(&r.Notes, "b and b2 are means of each day's least solution, which splits infection by the sizes of the two groups; "+
			"%s, which the end days bias; use kermack fit", squares)
	} else {
		addf(&r.Notes, "b and b2 are not identifiable: these data cannot tell infection by the ill from that by the exposed (%s); fix one, and estimate the other with kermack fit", squares)
	}
	return r, nil
}

// levels gives active and removed for every day from the first value of active to its last, with NaN where there is no use for one.
func levels(s *data.Series) (active, removed []float64, err error) {
	ill, gone := s.Column(Active), s.Column(Removed)
	switch {
	case ill == nil || gone == nil:
		return nil, nil, errors.New("b, b2 and gamma need the columns active and removed: name them with --column active=HEADER --column removed=HEADER")
	case ill.From != nil || gone.From != nil:
		return nil, nil, errors.New("b, b2 and gamma need active and removed as they stand on each day: leave out --cumulative")
	case s.Period != 1:
		return nil, nil, errors.New("b, b2 and gamma need a row for each day")
	}
	days, err := daysBetween(s.Times, s.Times[0]-1)
	if err != nil {
		return nil, nil, err
	}
	daily := func(c *data.Column) []float64 {
		values := slices.Repeat([]float64{math.NaN()}, days)
		for i, x := range c.Values {
			if x >= 0 {
				values[int(s.Times[i]-s.Times[0])] = x
			}
		}
		return values
	}
	active, removed = daily(ill), daily(gone)
	for len(active) > 0 && math.IsNaN(active[0]) {
		active, removed = active[1:], removed[1:]
	}
	for len(active) > 0 && math.IsNaN(active[len(active)-1]) {
		active = active[:len(active)-1]
	}
	return active, removed, nil
}

func known(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// removalRate is the mean of (R[i+2] − R[i]) / (2·I[i+lag]), or NaN if no day has all three.
func removalRate(active, removed []float64, lag int) float64 {
	var rates []float64
	for i := 0; i+2 < len(removed) && i+lag < len(active); i++ {
		if ill := active[i+lag]; ill > 0 {
			rates = append(rates, (removed[i+2]-removed[i])/(2*ill))
		}
	}
	return stat.Mean(known(rates), nil)
}

// gradient is the central difference, one-sided at both ends.
func gradient(x []float64) []float64 {
	slopes := make([]float64, len(x))
	for i := range x {
		before, after := max(i-1, 0), min(i+1, len(x)-1)
		slopes[i] = (x[after] - x[before]) / float64(after-before)
	}
	return slopes
}

// equations has ill·b + exposed·b2 = inflow for each day, where ill and exposed count contacts.
type equations struct{ ill, exposed, inflow []float64 }

// balance finds the exposed that the onsets imply, E = D·(I′ + g·I), and the infections that feed them, E′ + E/D.
func balance(active []float64, a Assumptions) (e equations) {
	exposed := gradient(active)
	floats.AddScaled(exposed, a.Recovery, active)
	floats.Scale(a.Incubation, exposed)
	for i, slope := range gradient(exposed) {
		if inflow := slope + exposed[i]/a.Incubation; !math.IsNaN(inflow) && (active[i] != 0 || exposed[i] != 0) {
			e = equations{append(e.ill, a.Contacts*active[i]), append(e.exposed, a.Contacts*exposed[i]), append(e.inflow, inflow)}
		}
	}
	return e
}

// leastNorm averages each day's solution of least norm.
func (e equations) leastNorm() (b, b2 float64) {
	for i, inflow := range e.inflow {
		scale := inflow / (e.ill[i]*e.ill[i] + e.exposed[i]*e.exposed[i]) / float64(len(e.inflow))
		b, b2 = b+scale*e.ill[i], b2+scale*e.exposed[i]
	}
	return b, b2
}

// leastSquares solves all days together. It tells b from b2 if the 95% interval of each lies
// above 0, and the two groups do not move in proportion: a condition index below 30. That is
// judged without the end days, whose one-sided differences would pass for information.
func (e equations) leastSquares() (b, b2 float64, apart bool) {
	xx, xy, yy := floats.Dot(e.ill, e.ill), floats.Dot(e.ill, e.exposed), floats.Dot(e.exposed, e.exposed)
	xz, yz, n := floats.Dot(e.ill, e.inflow), floats.Dot(e.exposed, e.inflow), len(e.inflow)
	determinant := xx*yy - xy*xy
	if determinant <= 1e-12*xx*yy {
		return math.NaN(), math.NaN(), false
	}
	b, b2 = (yy*xz-xy*yz)/determinant, (xx*yz-xy*xz)/determinant
	var noise float64
	for i, inflow := range e.inflow {
		residual := inflow - b*e.ill[i] - b2*e.exposed[i]
		noise += residual * residual / float64(n-2)
	}
	positive := b > margin(0.95, noise*yy/determinant, n-2) && b2 > margin(0.95, noise*xx/determinant, n-2)
	return b, b2, positive && conditionIndex(e.ill[1:n-1], e.exposed[1:n-1]) < 30
}

// conditionIndex is the ratio of the singular values of two columns, each scaled to length 1.
func conditionIndex(x, y []float64) float64 {
	cosine := math.Abs(floats.Dot(x, y)) / floats.Norm(x, 2) / floats.Norm(y, 2)
	return math.Sqrt((1 + cosine) / (1 - cosine))
}
