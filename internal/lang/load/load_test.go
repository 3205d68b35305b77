package load_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/ui/present"
)

func snippets(t testing.TB) []string {
	raw, err := os.ReadFile("testdata/diagnostics.txt")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(string(raw), "may draw one.\n")
	return strings.Split(text, "---\n")
}

func TestDiagnostics(t *testing.T) {
	for _, snippet := range snippets(t) {
		lines, patterns := strings.Split(snippet, "\n"), map[int]string{}
		for i, line := range lines {
			if code, pattern, marked := strings.Cut(line, " ### "); marked {
				lines[i], patterns[i+1] = code, pattern
			}
		}
		loaded, err := load.Text("m.epi", []byte(strings.Join(lines, "\n")), ".")
		found, failed := errors.AsType[syntax.Diagnostics](err)
		if !failed {
			found = loaded.Warnings
		}
		for _, d := range found {
			if pattern, ok := patterns[d.Pos.Line()]; !ok || !regexp.MustCompile(pattern).MatchString(d.Error()) {
				t.Errorf("got %v\nwant %q", d, pattern)
			}
			delete(patterns, d.Pos.Line())
		}
		for line, pattern := range patterns {
			t.Errorf("%s\ndrew nothing, want %q", lines[line-1], pattern)
		}
	}
}

func TestExamplesDrawNoWarning(t *testing.T) {
	for _, name := range examples.Names() {
		if loaded, err := load.Model(name); err != nil {
			t.Error(err)
		} else if loaded.Warnings != nil {
			t.Error(loaded.Warnings)
		}
	}
}

func TestAModelReadsAlikeHoweverItWasSaved(t *testing.T) {
	clean, _ := examples.Text("pullman")
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	typeset := regexp.MustCompile(`"([^"\n]*)"`).ReplaceAllString(clean, "“$1”")
	describe := func(text string) []present.Entry {
		loaded, err := load.Text("m.epi", []byte(text), ".")
		if err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(present.Describe(loaded.Model), func(e present.Entry) bool { return e.Kind == "scenario" }) // it quotes the text
	}
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          string(wide),
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"word processor":  strings.NewReplacer("->", "→", " - ", " – ", " = ", "\u00a0= ").Replace(typeset),
		"Windows-1252":    strings.NewReplacer("“", "\x93", "”", "\x94", " - ", " \x96 ").Replace(typeset),
	} {
		if got, want := describe(text), describe(clean); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestLimitsOnSize(t *testing.T) {
	labels := make([]string, 2000)
	for i := range labels {
		labels[i] = fmt.Sprint(i)
	}
	groups := fmt.Sprintf("time 0 to 1\ngroup a = [%[1]s]\ngroup b = [%[1]s]\ngroup c = [%[1]s]\n", strings.Join(labels, ","))
	for text, want := range map[string]string{
		groups + "state S\nparam p[a, b, c] = 1":                          "more than 10000000 cells",
		groups + "state S[a], T[b], U[c]\nlet x = (S + T) * U":            "more than 10000000 cells",
		groups + "state S[a, b]":                                          "more than 2000000 cells",
		groups + "state S[a], T\nflow f: S -> = S stages 1000":            "more than 2000000 cells",
		groups + "state S\nflow f: S -> = S stages 1e9":                   "from 1 to 1000",
		groups + "state S[a], T[b]\nlet x = S" + strings.Repeat("+T", 99): "too large",
		strings.Repeat("#", syntax.MaxBytes+1):                            "limit of 4 MB",
		"PK\x03\x04\x00\x00\x01":                                          "m.epi",
	} {
		if _, err := load.Text("m.epi", []byte(text), "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %s", err, want)
		}
	}
}

// FuzzModel takes any text all the way: it must be refused, or run to finite, non-negative states.
func FuzzModel(f *testing.F) {
	for _, name := range examples.Names() {
		text, _ := examples.Text(name)
		f.Add(text)
	}
	for _, snippet := range snippets(f) {
		f.Add(snippet)
	}
	f.Add(`group a = [x, y]
group b = [p, q]
param C[a, a] = [[1, 2], [3, 4]]
param k[b] = [1, 2]
state S[a, b] = 90, I[b, a] = k, R
let m = steps(0: 1, k: 2) * linear(1: 1, 3: 0.5)
infect i: S -> I = m * S * mix(C * k, I) / 900
flow r: I -> R = if(t > 2 and R < 9, 1, 0.5) * I stages 2
flow g: S -> S[next a] = 30
when sum(I, a) > 3 for 1: k *= 0.5
when rate(r[x, p]) > 1 until total(g[x, p]) > 9: C[x] += 1
at 1: move 5 from I[p] to S[q]
time 0 to 5 every 0.5
measure z = at(sum(S), peak_time(R)) + first_time(I > peak(I) / 2)`)
	f.Fuzz(func(t *testing.T, text string) {
		loaded, err := load.Text("m.epi", []byte(text), t.TempDir())
		if err != nil {
			_ = err.Error()
			return
		}
		m := loaded.Model
		present.DescribeText(m)
		present.LaTeX(m)
		job := &batch.Job{Model: m, Scenarios: m.Scenarios, Measures: m.Measures, Threads: 1}
		job.AskForColumns()
		job.Method = model.Methods[len(text)%len(model.Methods)]
		job.End = new(min(m.Time.End, m.Time.Start+20*m.Time.Every))
		if job.Prepare() != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_ = job.Each(ctx, func(run batch.Run) error {
			states := run.Row[:len(m.States)].Size()
			for i, x := range run.Rows {
				if math.IsNaN(x) && !run.IsStochastic() || math.IsInf(x, 0) || x < 0 && i%run.Row.Size() < states {
					t.Fatalf("value %d of the rows is %v", i, x)
				}
			}
			return nil
		})
	})
}
