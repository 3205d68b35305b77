package note

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/text/option"
)

func shouted(c option.Choice) string { return fmt.Sprintf("%s!%s", c.Option, c.Value) }

func TestSay(t *testing.T) {
	rising := Infof(StillRising, "%s is rising", "I").Hintf("use %v", option.To)
	for want, n := range map[string]Note{
		"I is rising: use to!":                rising,
		"in a, I is rising: use to!":          rising.In("a"),
		"f.csv:3: I is rising; use to!":       rising.At(Place{File: "f.csv", Line: 3}),
		"m.epi:3:7: I is rising; use to!":     rising.At(Place{File: "m.epi", Line: 3, Column: 7}),
		"why: I is rising: use to!; wait":     Infof(Other, "why: %v", rising).Hintf("wait"),
		"try dates!dmy, or 100% of <sheet>":   Infof(Guess, "try %v, or %s", option.Dates.Is("dmy"), "100% of <sheet>"),
		"one or since! within another until!": Infof(Guess, "one %v within another %v", Phrasef("or %v", option.Since), option.Until),
	} {
		if got := n.Say(shouted); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestListAddsEachNoteOnce(t *testing.T) {
	var l List
	a := Infof(Guess, "a %v", option.Time)
	l.Add(a, Infof(Guess, "a %v", option.Time), a.Hintf("b"), a.At(Place{File: "f"}))
	if len(l) != 3 || !l.Has(Guess) || l.Has(LeftOut) {
		t.Errorf("got %v", l)
	}
}

func TestWrappedErrorsKeepTheirOptionsAndKinds(t *testing.T) {
	first, second := Errorf(BadData, "no date").Hintf("give %v", option.Time), Errorf(Usage, "%v is late", option.Since)
	err := fmt.Errorf("reading: %w", errors.Join(first, context.Canceled, second))
	if got, want := Say(err, shouted), "reading: no date: give time!\ncontext canceled\nsince! is late"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if faults := Of(err); len(faults) != 2 || faults[1].Kind != Usage || faults[1].Severity != Failure {
		t.Errorf("got the faults %v", faults)
	}
	for want, err := range map[Kind]error{BadData: err, Usage: fmt.Errorf("%w", AsUsage(first)), Other: context.Canceled} {
		if got := KindOf(err); got != want {
			t.Errorf("%v is of the kind %s, want %s", err, got, want)
		}
	}
	if AsUsage(nil) != nil || Of(nil) != nil {
		t.Error("nil has become an error")
	}
}

func TestFirstLineKeepsOptions(t *testing.T) {
	err := fmt.Errorf("%w\nmore", Errorf(BadModel, "try %v", option.Step))
	if got := Phrasef("first: %v", FirstLine(err)).Say(shouted); got != "first: try step!" {
		t.Errorf("got %q", got)
	}
}
