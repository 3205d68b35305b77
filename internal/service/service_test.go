package service

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// sir has R0 = 2.5. Its peak is 1 − (1 + ln R0) / R0 of the population, near day 48.
const sir = `
param beta = 0.5 in [0.3, 0.7]
param gamma = 0.2
state S = 999999, I = 1, R
infect infection: S -> I = beta * S * I / 1e6
flow recovery: I -> R = gamma * I
time 0 to 200 every 0.1
measure top = peak(I)
scenario fixed { beta = 0.4 }
`

// decay leaves 1000 exp(−10 k), or as a stochastic model a binomial count with that mean.
const decay = `
param k = 0.1 in [0.05, 0.2]
state A = 1000
flow loss: A -> = k * A
time 0 to 10
measure left = final(A)
observe n ~ poisson(A)
`

var caller = Caller{Wording: option.Neutral}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func setupOf(text string, settings ...string) Setup {
	return Setup{Model: must(caller.Set(must(ParseModel("m.epi", text)), settings)), Seed: new(uint64(1))}
}

func wantNear(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// wantKinds checks the kinds of some notes, in order.
func wantKinds(t *testing.T, notes note.List, want ...note.Kind) {
	t.Helper()
	if !slices.EqualFunc(notes, want, func(n note.Note, kind note.Kind) bool { return n.Kind == kind }) {
		t.Errorf("got the notes %q, want the kinds %v", notes, want)
	}
}

func wantUsage(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || note.KindOf(err) != note.Usage || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a usage error with %q", err, words)
	}
}

func TestCallerIsToldEachNoteOnceAndWatches(t *testing.T) {
	var told note.List
	var progress []float64
	c := Caller{
		Wording: option.Neutral,
		Tell:    func(n note.Note) { told = append(told, n) },
		Watch: func(done func() float64) func() {
			progress = append(progress, done())
			return func() { progress = append(progress, done()) }
		},
	}
	setup := setupOf(decay, "k=0.3")
	setup.Method, setup.Seed = "gillespie", nil
	s := must(c.PlanRun(RunRequest{Setup: setup, Repeats: Repeats{Runs: new(10)}, Recording: Recording{Table: Measures}}))
	if err := s.Run(t.Context(), Receiver{}); err != nil {
		t.Fatal(err)
	}
	wantKinds(t, told, note.OutOfRange, note.SeedChosen)
	if *s.DrawnSeed() != s.Job.Seed || !slices.Equal(progress, []float64{0, 1}) {
		t.Errorf("the seed is %d of %d, and the progress %v", s.Job.Seed, *s.DrawnSeed(), progress)
	}
}

func TestLenientCallerGetsANoteForAUselessOption(t *testing.T) {
	request := RunRequest{Setup: setupOf(decay), Repeats: Repeats{Runs: new(2)}, Recording: Recording{Table: Measures}}
	_, err := caller.PlanRun(request)
	wantUsage(t, err, "<runs> is for chance")
	wantKinds(t, must(Caller{Wording: option.Neutral, Lenient: true}.PlanRun(request)).Notes(), note.Ignored)
}
