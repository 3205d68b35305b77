package kermack_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kermack/kermack"
)

// The values are SciPy's, by DOP853 at a tolerance of 1e-11 or by the model's own fixed steps.
func TestStudies(t *testing.T) {
	var runs sync.WaitGroup
	models := map[string]*kermack.Model{}
	for _, c := range []struct {
		model, scenario, measure string
		want                     float64
	}{
		{"pullman", "base", "peak_infectious", 2062.5633},
		{"pullman", "base", "deaths", 104.28451},
		{"pullman", "ten_no_deaths", "ever_infected", 21762.436},
		{"pullman_age", "shield_old", "deaths[high]", 12.869672},
		{"wuhan", "stepped", "total_cases", 267750.1},
		{"wuhan", "second_wave", "active_cases", 68321.73},
		{"presymptomatic", "one_presymptomatic", "tipping_point", 39},
		{"seir", "infectious_incubation", "peak_exposed", 6666.6190667},
		{"seattle", "base", "reaches_100000", 53},
		{"seattle_action", "drugs", "peak_infectious", 99093.54759},
		{"campus_seir", "distancing", "attack_rate", 0.7692686},
		{"erlang", "deadly", "infected", 759580.42},
	} {
		if models[c.model] == nil {
			m, err := kermack.Load(c.model)
			if err != nil {
				t.Fatal(err)
			}
			models[c.model] = m
		}
		m := models[c.model]
		runs.Go(func() { // side by side, since goroutines may share a model
			result, err := m.Run(t.Context(), kermack.Options{Scenario: c.scenario})
			if err != nil {
				t.Error(err)
			} else if got := result.Measures[c.measure]; math.Abs(got/c.want-1) > 1e-6 {
				t.Errorf("%+v: got %v", c, got)
			}
		})
	}
	runs.Wait()
}

func TestAContextEndsTheWork(t *testing.T) {
	m, err := kermack.Load("pullman")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, err = range m.Sweep(ctx, kermack.Sweep{Vary: []string{"beta"}, Samples: 1e9}, kermack.Options{}) {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the sweep ended with %v", err)
	}
	if _, err := m.Run(ctx, kermack.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the run ended with %v", err)
	}
}

func TestScenariosAndWarnings(t *testing.T) {
	m, err := kermack.Parse("m", "param spare = 1; state X; flow f: -> X = 1; time 0 to 1; scenario other")
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Scenarios(); !slices.Equal(got, []string{"base", "other"}) {
		t.Errorf("the scenarios are %v", got)
	}
	if got := m.Warnings(); len(got) != 1 || !strings.Contains(got[0], "spare is unused") {
		t.Errorf("the warnings are %v", got)
	}
}

func TestParametersAndStates(t *testing.T) {
	m := must(kermack.Parse("m", `
		group age = [young, old]
		param mu[age] = [1, 2] in [0, 5] "deaths a day"
		param k = 3 ~ gamma(2, 1)
		state A[age] = 10, B = 1
		flow f: A -> = mu * A stages 2
		flow g: B -> = k * B
		time 0 to 1`))
	m = must(m.Set("mu[old]", 4))
	parameters := []kermack.Parameter{
		{Name: "mu", Description: "deaths a day", Cells: []string{"mu[young]", "mu[old]"}, Values: []float64{1, 4}, Range: &kermack.Range{High: 5}},
		{Name: "k", Cells: []string{"k"}, Values: []float64{3}, Prior: "gamma(2, 1)"},
	}
	if got := m.Parameters(); !reflect.DeepEqual(got, parameters) {
		t.Errorf("the parameters are %+v", got)
	}
	states := []kermack.State{{Name: "A", Cells: []string{"A[young]", "A[old]"}, Stages: 2}, {Name: "B", Cells: []string{"B"}, Stages: 1}}
	if got := m.States(); !reflect.DeepEqual(got, states) {
		t.Errorf("the states are %+v", got)
	}
}
