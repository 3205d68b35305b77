package batch

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
)

// Draws are values of some parameters that are all plausible. Run k of a job takes the kth, round and round.
type Draws struct {
	Targets []model.Target
	Points  [][]float64
}

// Without returns the draws of the other targets.
func (d Draws) Without(dropped func(model.Target) bool) Draws {
	if !slices.ContainsFunc(d.Targets, dropped) {
		return d
	}
	rest := Draws{Points: make([][]float64, len(d.Points))}
	for k, target := range d.Targets {
		if !dropped(target) {
			rest.Targets = append(rest.Targets, target)
			for i, point := range d.Points {
				rest.Points[i] = append(rest.Points[i], point[k])
			}
		}
	}
	return rest
}

// addTo extends the point of a run by its draw.
func (d Draws) addTo(in sim.Input) sim.Input {
	if len(d.Targets) > 0 {
		in.Point = slices.Concat(in.Point, d.Points[(in.Serial()-1)%len(d.Points)])
	}
	return in
}
