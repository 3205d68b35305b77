package service

import (
	"github.com/kermack/kermack/internal/epi/incidence"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// GrowthRequest asks how fast the counts of a series grow.
type GrowthRequest struct {
	// Zhang's rates for an SEIR model need all three of these: a person's contacts in a day, the days of incubation, and the daily rate of recovery.
	Contacts, Incubation, Recovery *float64
}

// Growth is the first estimates from a series.
type Growth struct {
	Data  *data.Series
	Trend *incidence.Growth
	Rates *incidence.Rates // nil if they were not asked for
	Notes note.List
}

// Check finds the faults that show without the data.
func (r GrowthRequest) Check() error {
	_, err := r.assumptions()
	return err
}

func (r GrowthRequest) assumptions() (*incidence.Assumptions, error) {
	switch {
	case r == GrowthRequest{}:
		return nil, nil
	case r.Contacts == nil || r.Incubation == nil || r.Recovery == nil:
		return nil, usagef("b, b2 and gamma need all of %v, %v and %v", option.Contacts, option.Incubation, option.Recovery)
	}
	assumed := &incidence.Assumptions{Contacts: *r.Contacts, Incubation: *r.Incubation, Recovery: *r.Recovery}
	return assumed, note.AsUsage(assumed.Check())
}

// EstimateGrowth regresses the counts on time and, if the request allows, adds Zhang's rates.
func (c Caller) EstimateGrowth(s *data.Series, r GrowthRequest) (*Growth, error) {
	call := c.begin(s.Notes)
	assumed, err := r.assumptions()
	if err != nil {
		return nil, err
	}
	g := &Growth{Data: s}
	if g.Trend, err = incidence.EstimateGrowth(s); err != nil {
		return nil, err
	}
	call.note(g.Trend.Notes...)
	if assumed != nil {
		if g.Rates, err = incidence.EstimateRates(s, *assumed); err != nil {
			return nil, err
		}
		call.note(g.Rates.Notes...)
	} else if s.Column(incidence.Active) != nil && s.Column(incidence.Removed) != nil {
		call.note(note.Infof(note.NoValue, "%v, %v and %v would add b, b2 and gamma", option.Contacts, option.Incubation, option.Recovery))
	}
	g.Notes = call.notes
	return g, nil
}

// EstimateRates gives Zhang's rates alone, which need no trend in the counts.
func (c Caller) EstimateRates(s *data.Series, contacts, incubation, recovery float64) (*Growth, error) {
	call := c.begin(s.Notes)
	assumed, err := GrowthRequest{&contacts, &incubation, &recovery}.assumptions()
	if err != nil {
		return nil, err
	}
	rates, err := incidence.EstimateRates(s, *assumed)
	if err != nil {
		return nil, err
	}
	call.note(rates.Notes...)
	return &Growth{Data: s, Rates: rates, Notes: call.notes}, nil
}

// RtRequest asks for the reproduction number over time, by the method of Cori et al. (2013).
type RtRequest struct {
	SerialInterval     string   // the path of a file of days and their weights
	SIMean, SISD       *float64 // or else those of a gamma distribution, in days
	Window             *int     // in days
	PriorMean, PriorSD *float64
}

// RtMethod is an RtRequest that has been checked, with its serial interval.
type RtMethod struct{ cori incidence.Cori }

// Method checks the request, and reads its serial interval. It needs no data.
func (r RtRequest) Method() (RtMethod, error) {
	cori := incidence.Cori{
		Window:    valueOr(r.Window, DefaultRtWindow),
		PriorMean: valueOr(r.PriorMean, DefaultRtPriorMean),
		PriorSD:   valueOr(r.PriorSD, DefaultRtPriorSD),
	}
	if err := cori.Check(); err != nil {
		return RtMethod{}, note.AsUsage(err)
	}
	var err error
	cori.SerialInterval, err = r.serialInterval()
	return RtMethod{cori}, err
}

func (r RtRequest) serialInterval() (incidence.SerialInterval, error) {
	hasMean, hasSD, hasFile := r.SIMean != nil, r.SISD != nil, r.SerialInterval != ""
	if hasMean != hasSD || hasMean == hasFile {
		return incidence.SerialInterval{}, usagef("give the serial interval either as %v, or as both %v and %v", option.SerialInterval.Is("FILE"), option.SIMean, option.SISD)
	}
	if hasMean {
		serial, err := incidence.GammaSerialInterval(*r.SIMean, *r.SISD)
		return serial, note.AsUsage(err)
	}
	file, err := ReadFile(r.SerialInterval, nil)
	if err != nil {
		return incidence.SerialInterval{}, err
	}
	return incidence.ReadSerialInterval(file.Name, file.Bytes)
}

// Reproduction is Rt as estimated from a series.
type Reproduction struct {
	Data     *data.Series
	Estimate *incidence.Reproduction
	Notes    note.List
}

// EstimateRt applies a method to the new cases of a series.
func (c Caller) EstimateRt(s *data.Series, method RtMethod) (*Reproduction, error) {
	call := c.begin(s.Notes)
	estimate, err := method.cori.Estimate(s)
	if err != nil {
		return nil, err
	}
	call.note(estimate.Notes...)
	return &Reproduction{Data: s, Estimate: estimate, Notes: call.notes}, nil
}
