package kermack_test

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kermack/kermack"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/ui/cli"
	"github.com/kermack/kermack/internal/ui/wording"
)

// This file holds the command line, the explorer and the Go API to the same answers and the same notes.

// TestMain makes the test binary kermack itself, for the processes that the tests start.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"kermack": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

const outbreak = `
param beta = 0.5 in [0.3, 0.7]
param gamma = 0.2 in [0.1, 0.3]
param doses = 0
state S = 9990, I = 10, R
infect infection: S -> I = beta * S * I / 10000
flow recovery: I -> R = gamma * I
flow vaccination: S -> R = doses
time 0 to 100
measure top = peak(I)
observe ill ~ poisson(I)
scenario fixed { beta = 0.4 }
`

const counts = "day,ill\n2,19\n4,31\n6,NA\n8,104\n10,190\n12,330\n"

// A question is one thing to ask, in terms that all the interfaces have.
type question struct {
	model    string
	scenario string
	set      map[string]float64
	to       float64
	notes    []string // the kinds that the answer must have
}

// An answer is some named numbers, and notes in which each option has been put in its neutral wording.
type answer struct {
	values map[string]float64
	notes  []string
}

var mentioned = []option.Choice{option.Runs.Is("1000"), option.To.Is(""), option.Set.Is("")}

func newAnswer(values map[string]float64, notes []string, say option.Wording) answer {
	for i := range notes {
		for _, choice := range mentioned {
			notes[i] = strings.ReplaceAll(notes[i], say(choice), option.Neutral(choice))
		}
	}
	return answer{values, notes}
}

func (q question) settings() (all []string) {
	for name, value := range q.set {
		all = append(all, fmt.Sprint(name, "=", value))
	}
	return all
}

// byCommand runs a command, and finds values in its JSON by their paths.
func (q question) byCommand(t *testing.T, paths map[string]string, args ...string) answer {
	folder := t.TempDir()
	for name, text := range map[string]string{"m.epi": q.model, "counts.csv": counts} {
		must(0, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	args = append(args, "--format=json", "--seed=1", "--scenario="+cmp.Or(q.scenario, "base"))
	for _, setting := range q.settings() {
		args = append(args, "--set="+setting)
	}
	if q.to != 0 {
		args = append(args, fmt.Sprint("--to=", q.to))
	}
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), "kermack", args...)
	command.Dir, command.Stderr = folder, &stderr
	printed, err := command.Output()
	if err != nil {
		t.Fatal(err, &stderr)
	}
	var notes []string
	for line := range strings.Lines(stderr.String()) {
		_, text, _ := strings.Cut(strings.TrimSpace(line), ": ") // after "note" or "warning"
		notes = append(notes, text)
	}
	return newAnswer(valuesAt(printed, paths), notes, wording.Flags)
}

// byPage asks the explorer's server.
func (q question) byPage(t *testing.T, address, route string, paths map[string]string, more map[string]any) answer {
	request := map[string]any{"name": "m.epi", "text": q.model, "seed": 1, "scenarios": []string{cmp.Or(q.scenario, "base")}, "set": q.settings()}
	if q.to != 0 {
		request["to"] = fmt.Sprint(q.to)
	}
	maps.Copy(request, more)
	post := must(http.NewRequestWithContext(t.Context(), http.MethodPost, address+"api/"+route, bytes.NewReader(must(json.Marshal(request)))))
	post.Header.Set("Content-Type", "application/json")
	response := must(http.DefaultClient.Do(post))
	defer func() { _ = response.Body.Close() }()
	lines := bytes.Split(bytes.TrimSpace(must(io.ReadAll(response.Body))), []byte("\n"))
	var last struct {
		Answer json.RawMessage
		Error  string
	}
	var told struct{ Notes, Warnings []string }
	if err := errors.Join(json.Unmarshal(lines[len(lines)-1], &last), json.Unmarshal(last.Answer, &told)); err != nil {
		t.Fatal(err, last.Error)
	}
	return newAnswer(valuesAt(last.Answer, paths), append(told.Notes, told.Warnings...), wording.Controls)
}

// valuesAt finds numbers in a JSON text by paths such as rows.0.top.
func valuesAt(text []byte, paths map[string]string) map[string]float64 {
	values := map[string]float64{}
	for name, path := range paths {
		var value any
		must(0, json.Unmarshal(text, &value))
		for key := range strings.SplitSeq(path, ".") {
			if list, ok := value.([]any); ok {
				value = list[must(strconv.Atoi(key))]
			} else {
				value = value.(map[string]any)[key]
			}
		}
		switch value {
		case true:
			values[name] = 1
		case false:
			values[name] = 0
		default:
			values[name] = value.(float64)
		}
	}
	return values
}

func (q question) forAPI() (*kermack.Model, kermack.Options) {
	m := must(kermack.Parse("m.epi", q.model))
	for name, value := range q.set {
		m = must(m.Set(name, value))
	}
	return m, kermack.Options{Scenario: q.scenario, To: q.to, Seed: 1}
}

// compare checks the API's notes for the kinds that are due, and the other answers against the API's.
func (q question) compare(t *testing.T, values map[string]float64, remarks []kermack.Note, others map[string]answer) {
	var kinds, notes []string
	for _, n := range remarks {
		kinds, notes = append(kinds, n.Kind), append(notes, n.String())
	}
	if !slices.Equal(kinds, q.notes) {
		t.Errorf("the API has the notes %q, want the kinds %q", notes, q.notes)
	}
	want := newAnswer(values, notes, wording.Fields)
	for face, got := range others {
		// What else is recorded can move the solver's steps, within its tolerance.
		if !maps.EqualFunc(got.values, want.values, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(b) }) || !slices.Equal(got.notes, want.notes) {
			t.Errorf("%s gives %v and %q,\nand the API %v and %q", face, got.values, got.notes, want.values, want.notes)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func serve(t *testing.T) (address string) {
	server := exec.CommandContext(t.Context(), "kermack", "serve", "--port=0")
	printed := must(server.StdoutPipe())
	must(0, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // which the end of the context has killed
	return strings.TrimSpace(must(bufio.NewReader(printed).ReadString('\n')))
}

type paths = map[string]string

func TestInterfacesAgreeOnRuns(t *testing.T) {
	address := serve(t)
	for name, q := range map[string]question{
		"plain":        {model: outbreak},
		"overridden":   {model: outbreak, scenario: "fixed", set: map[string]float64{"beta": 0.9}, notes: []string{"out-of-range", "overridden"}},
		"runs empty":   {model: outbreak, set: map[string]float64{"doses": 500}, notes: []string{"empty-state"}},
		"stochastic":   {model: outbreak + "method gillespie", notes: []string{"single-run"}},
		"still rising": {model: outbreak, to: 10, notes: []string{"still-rising"}},
	} {
		t.Run(name, func(t *testing.T) {
			m, options := q.forAPI()
			r := must(m.Run(t.Context(), options))
			page := q.byPage(t, address, "measures", paths{"top": "columns.0.readings.0.value", "rising": "columns.0.readings.0.rising"}, nil)
			if page.values["rising"] == 1 { // the page marks the figure, in place of a note
				page.notes = append(page.notes, "top reads a peak that is still rising on the last row: run longer with <to>")
			}
			delete(page.values, "rising")
			q.compare(t, r.Measures, r.Remarks, map[string]answer{"run": q.byCommand(t, paths{"top": "rows.0.top"}, "run", "m.epi", "--measures"), "the page": page})
		})
	}
}

func TestInterfacesAgreeOnAnalyses(t *testing.T) {
	address := serve(t)
	for name, q := range map[string]question{
		"overridden": {model: outbreak, scenario: "fixed", set: map[string]float64{"beta": 0.6}, notes: []string{"overridden"}},
		"stochastic": {model: outbreak + "method binomial", notes: []string{"method-chosen"}},
	} {
		t.Run(name, func(t *testing.T) {
			m, options := q.forAPI()
			a := must(m.Analyze(t.Context(), options))
			q.compare(t, map[string]float64{"r0": a.R0, "doubling": a.DoublingTime}, a.Remarks, map[string]answer{
				"analyze":  q.byCommand(t, paths{"r0": "r0", "doubling": "doubling_time"}, "analyze", "m.epi"),
				"the page": q.byPage(t, address, "analysis", paths{"r0": "columns.0.readings.0.value", "doubling": "columns.0.readings.1.value"}, nil),
			})
		})
	}
}

func TestInterfacesAgreeOnSensitivity(t *testing.T) {
	q := question{model: outbreak + "method binomial", to: 10, notes: []string{"method-chosen", "still-rising"}}
	m, options := q.forAPI()
	s := must(m.Sensitivity(t.Context(), kermack.Study{Measure: "top", By: "local"}, options))
	q.compare(t, map[string]float64{"beta": s.Parameters["beta"].Elasticity.Value}, s.Remarks, map[string]answer{
		"sensitivity": q.byCommand(t, paths{"beta": "parameters.beta.elasticity"}, "sensitivity", "m.epi", "--by=local"),
		"the page":    q.byPage(t, serve(t), "view", paths{"beta": "bars.bars.0.value"}, map[string]any{"view": "sensitivity", "measure": "top", "by": "local"}),
	})
}

func TestInterfacesAgreeOnFits(t *testing.T) {
	q := question{model: outbreak + "method binomial", notes: []string{"suspect-data", "method-chosen", "left-out", "at-bound"}}
	m, options := q.forAPI()
	data := must(kermack.ReadDataFrom("counts.csv", strings.NewReader(counts), kermack.DataOptions{}))
	f := must(m.Fit(t.Context(), data, kermack.Fitting{Free: []string{"beta=0.3:0.5"}}, options))
	file := map[string]any{"name": "counts.csv", "bytes": []byte(counts)}
	q.compare(t, map[string]float64{"beta": f.Parameters["beta"].Value}, f.Remarks, map[string]answer{
		"fit":      q.byCommand(t, paths{"beta": "parameters.beta.estimate"}, "fit", "m.epi", "counts.csv", "--free=beta=0.3:0.5"),
		"the page": q.byPage(t, serve(t), "fit", paths{"beta": "estimates.beta"}, map[string]any{"file": file, "free": []string{"beta=0.3:0.5"}}),
	})
}
