package kermack

import (
	"cmp"
	"errors"
	"slices"

	"github.com/kermack/kermack/internal/epi/incidence"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Growth is an exponential fitted to counts. docs/surveillance.md defines its figures, and those of Rates and Reproduction.
type Growth struct {
	Rate         Estimate // a day
	DoublingTime Estimate // in days; NaN unless the rate is positive
	Exponential  bool     // false if the counts plainly follow another curve
	Notes        []string
}

// Growth regresses the column "cases", or else "active", on time.
func (d *Data) Growth() (*Growth, error) {
	g, err := incidence.EstimateGrowth(d.series)
	if err != nil {
		return nil, err
	}
	return &Growth{Estimate(g.Rate), Estimate(g.DoublingTime()), g.Exponential, slices.Concat(d.series.Notes.Say(wording.Flags), g.Notes.Say(wording.Flags))}, nil
}

// Rates is Zhang's first estimates for an SEIR model in which the exposed infect too.
type Rates struct {
	B, B2               float64 // the chance of infection in a contact with the ill, and with the exposed
	Gamma, GammaCentred float64 // the rate of removal, a day
	Identifiable        bool    // whether the data tell B from B2
	Notes               []string
}

// Rates applies Zhang's estimator to the daily columns "active" and "removed", given
// a person's contacts in a day, the days of incubation and the daily rate of recovery.
func (d *Data) Rates(contacts, incubation, recovery float64) (*Rates, error) {
	r, err := incidence.EstimateRates(d.series, incidence.Assumptions{Contacts: contacts, Incubation: incubation, Recovery: recovery})
	if err != nil {
		return nil, err
	}
	return &Rates{r.B, r.B2, r.Gamma, r.GammaCentred, r.Identifiable, slices.Concat(d.series.Notes.Say(wording.Flags), r.Notes.Say(wording.Flags))}, nil
}

// RtOptions gives the serial interval, as a file or by its mean and sd, and may change the method's defaults.
type RtOptions struct {
	SerialInterval     string  // the path of a file of days and their weights
	SIMean, SISD       float64 // in days
	Window             int     // in days; 0 means 7
	PriorMean, PriorSD float64 // 0 means 5
}

// Reproduction is the reproduction number over time.
type Reproduction struct {
	Windows []RtWindow
	Notes   []string
}

// RtWindow is the estimate for the days up to End.
type RtWindow struct {
	End    float64  // as in Data.Times
	Rt     Estimate // the posterior mean; NaN where the data say nothing
	Filled bool     // it holds a day whose count was corrected, shared or interpolated
	Caveat string   // "no earlier cases", "early", "few cases" or ""
}

// Rt applies the method of Cori et al. (2013) to the column "cases".
func (d *Data) Rt(o RtOptions) (*Reproduction, error) {
	serial, err := o.serial()
	if err != nil {
		return nil, err
	}
	r, err := incidence.Cori{Serial: serial, Window: cmp.Or(o.Window, incidence.DefaultWindow),
		PriorMean: cmp.Or(o.PriorMean, incidence.DefaultPriorMean), PriorSD: cmp.Or(o.PriorSD, incidence.DefaultPriorSD)}.Estimate(d.series)
	if err != nil {
		return nil, err
	}
	answer := &Reproduction{Notes: slices.Concat(d.series.Notes.Say(wording.Flags), r.Notes.Say(wording.Flags))}
	for _, w := range r.Windows {
		answer.Windows = append(answer.Windows, RtWindow{w.End, Estimate{w.Mean, w.Lower, w.Upper}, w.Filled, string(w.Caveat)})
	}
	return answer, nil
}

func (o RtOptions) serial() (incidence.Serial, error) {
	switch hasMoments := o.SIMean != 0 || o.SISD != 0; {
	case hasMoments == (o.SerialInterval != ""):
		return incidence.Serial{}, errors.New("give either SerialInterval, or SIMean and SISD")
	case hasMoments:
		return incidence.GammaSerial(o.SIMean, o.SISD)
	}
	raw, err := load.Data(o.SerialInterval)
	if err != nil {
		return incidence.Serial{}, err
	}
	return incidence.ReadSerial(o.SerialInterval, raw)
}
