package kermack

import "github.com/kermack/kermack/internal/service"

// Growth is an exponential fitted to counts. docs/surveillance.md defines its figures, and those of Rates and Reproduction.
type Growth struct {
	Rate         Estimate // a day
	DoublingTime Estimate // in days; NaN unless the rate is positive
	Exponential  bool     // false if the counts plainly follow another curve
	Notes        []string
	Remarks      []Note
}

// Growth regresses the column "cases", or else "active", on time.
func (d *Data) Growth() (*Growth, error) {
	series, err := d.dataset.For(service.ForGrowth())
	if err != nil {
		return nil, newError(err)
	}
	g, err := Options{}.caller().EstimateGrowth(series, service.GrowthRequest{})
	if err != nil {
		return nil, newError(err)
	}
	return &Growth{
		Rate:         Estimate(g.Trend.Rate),
		DoublingTime: Estimate(g.Trend.DoublingTime()),
		Exponential:  g.Trend.Exponential,
		Notes:        sentences(g.Notes),
		Remarks:      remarks(g.Notes),
	}, nil
}

// Rates is Zhang's first estimates for an SEIR model in which the exposed infect too.
type Rates struct {
	B, B2               float64 // the chance of infection in a contact with the ill, and with the exposed
	Gamma, GammaCentred float64 // the rate of removal, a day
	Identifiable        bool    // whether the data tell B from B2
	Notes               []string
	Remarks             []Note
}

// Rates applies Zhang's estimator to the daily columns "active" and "removed", given
// a person's contacts in a day, the days of incubation and the daily rate of recovery.
func (d *Data) Rates(contacts, incubation, recovery float64) (*Rates, error) {
	series, err := d.dataset.For(service.ForGrowth())
	if err != nil {
		return nil, newError(err)
	}
	g, err := Options{}.caller().EstimateRates(series, contacts, incubation, recovery)
	if err != nil {
		return nil, newError(err)
	}
	return &Rates{
		B:            g.Rates.B,
		B2:           g.Rates.B2,
		Gamma:        g.Rates.Gamma,
		GammaCentred: g.Rates.GammaCentred,
		Identifiable: g.Rates.Identifiable,
		Notes:        sentences(g.Notes),
		Remarks:      remarks(g.Notes),
	}, nil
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
	Remarks []Note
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
	method, err := service.RtRequest{
		SerialInterval: o.SerialInterval,
		SIMean:         unlessZero(o.SIMean),
		SISD:           unlessZero(o.SISD),
		Window:         unlessZero(o.Window),
		PriorMean:      unlessZero(o.PriorMean),
		PriorSD:        unlessZero(o.PriorSD),
	}.Method()
	if err != nil {
		return nil, newError(err)
	}
	series, err := d.dataset.For(service.ForRt())
	if err != nil {
		return nil, newError(err)
	}
	r, err := Options{}.caller().EstimateRt(series, method)
	if err != nil {
		return nil, newError(err)
	}
	answer := &Reproduction{Notes: sentences(r.Notes), Remarks: remarks(r.Notes)}
	for _, w := range r.Estimate.Windows {
		answer.Windows = append(answer.Windows, RtWindow{End: w.End, Rt: Estimate{w.Mean, w.Lower, w.Upper}, Filled: w.Filled, Caveat: string(w.Caveat)})
	}
	return answer, nil
}
