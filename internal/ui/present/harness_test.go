package present

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Most models here are solved by Euler's method in steps of a day, so that every expected value can be worked out by hand.

// In decay, X is n (1 − k)^t: 16, 8, 4, or in the scenario slow 16, 12, 9.
const decay = `
param k = 0.5 in [0, 1] "rate of loss"
param n = 16
state X = n, Y
flow loss: X -> Y = k * X
time 0 to 2
method euler step 1
measure left = final(X)
scenario slow { k *= 0.5 }
`

// In chain, B is 0, 8, 8, 6, 4 for the young (16 t / 2^t), and half that for the old.
const chain = `
group age = [young, old]
state A[age] = [16, 8], B[age]
flow onset: A -> B = A / 2
flow end: B -> = B / 2
time 2020-02-28 to 2020-03-03
method euler step 1
`

var caller = service.Caller{Wording: wording.Flags}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string, settings ...string) *service.Model {
	return must(caller.Set(must(service.ParseModel("m.epi", text)), settings))
}

func setup(text string, scenarios ...string) service.Setup {
	return service.Setup{Model: parse(text), Scenarios: scenarios, Seed: new(uint64(1))}
}

func collect(t *testing.T, s *service.Simulation) ([]service.Run, []service.Summary) {
	t.Helper()
	runs, summaries, err := s.Collect(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return runs, summaries
}

// simulate runs each scenario once.
func simulate(t *testing.T, s service.Setup, recording service.Recording) (*service.Simulation, []service.Run) {
	t.Helper()
	simulation := must(caller.PlanRun(service.RunRequest{Setup: s, Recording: recording}))
	runs, _ := collect(t, simulation)
	return simulation, runs
}

// sweep gives the measures at each point of a request.
func sweep(t *testing.T, request service.SweepRequest) (*service.Simulation, []service.Run) {
	t.Helper()
	request.Recording.Table = service.Measures
	simulation := must(caller.PlanSweep(request))
	runs, _ := collect(t, simulation)
	return simulation, runs
}

func csvOf(columns []table.Column, fill func(emit func([]table.Cell) error) error) string {
	var text strings.Builder
	w := must(table.NewCSVWriter(&text, columns))
	must(0, fill(w.Write))
	must(0, w.Close())
	return text.String()
}

// equal compares a value as fmt prints it, so NaN equals NaN.
func equal(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got\n%v\nwant\n%s", got, want)
	}
}

// hasLines checks that a text has some whole lines in order, however they are padded.
func hasLines(t *testing.T, text string, want ...string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if len(want) > 0 && strings.Join(strings.Fields(line), " ") == want[0] {
			want = want[1:]
		}
	}
	if len(want) > 0 {
		t.Errorf("no line %q in\n%s", want[0], text)
	}
}

// linesOf writes each line of a panel as its label, its x and its y.
func linesOf(p chart.Panel) string {
	var lines []string
	for _, line := range p.Lines {
		lines = append(lines, strings.TrimSpace(fmt.Sprint(line.Label, " ", line.X, line.Y)))
	}
	return strings.Join(lines, "; ")
}
