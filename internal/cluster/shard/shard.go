// Package shard writes slices of a job's table, so that several machines can share the job, and joins them again.
//
// A shard is the CSV header, its own rows, and a last line
//
//	# kermack shard K/N format 1 LABEL SUM
//
// LABEL is a Label as JSON in URL-safe base64, so that the line has no comma to upset
// a reader of CSV. SUM is the SHA-256 of all the bytes before it, in hexadecimal.
//
// Open refuses a shard that was cut off or changed. Join also compares the labels, and refuses
// a set in which a part is missing, repeated or of another job.
package shard

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/text/shell"
	"github.com/kermack/kermack/internal/text/spell"
)

const (
	labelPrefix = "# kermack shard "
	format      = 1
)

// MaxParts is the greatest number of shards in a job.
const MaxParts = 1_000_000

// Part is shard K of N, from 1.
type Part struct{ K, N int }

// ParsePart reads text such as 2/8.
func ParsePart(text string) (Part, error) {
	k, n, _ := strings.Cut(text, "/")
	var p Part
	var errK, errN error
	p.K, errK = strconv.Atoi(strings.TrimSpace(k))
	p.N, errN = strconv.Atoi(strings.TrimSpace(n))
	switch {
	case errK != nil || errN != nil:
		return p, errors.New("expected a shard's number and the number of shards, as in 2/8")
	case p.N < 1 || p.N > MaxParts:
		return p, fmt.Errorf("there may be from 1 to %d shards", MaxParts)
	case p.K < 1 || p.K > p.N:
		return p, fmt.Errorf("shards are numbered from 1/%d to %[1]d/%[1]d", p.N)
	}
	return p, nil
}

func (p Part) String() string { return fmt.Sprintf("%d/%d", p.K, p.N) }

// Of shares out so many things evenly, and returns the first of this part and the first after it.
func (p Part) Of(total int) (from, to int) {
	return (p.K - 1) * total / p.N, p.K * total / p.N
}

// Job is all that decides a table's rows.
type Job struct {
	Version string   `json:"version"` // of the program
	Inputs  string   `json:"inputs"`  // a digest of the model and the other files read
	Command string   `json:"command"`
	Flags   []string `json:"flags"` // each as --name=value, in the order of their names
}

// differenceFrom says how a job differs from another, or "".
func (j Job) differenceFrom(other Job) string {
	switch {
	case j.Command != other.Command:
		return fmt.Sprintf("it is of %s, not of %s", j.Command, other.Command)
	case j.Inputs != other.Inputs:
		return "its model, data or fit is another, or was edited in between"
	case !slices.Equal(j.Flags, other.Flags):
		return "it was made " + flagsDifference(j.Flags, other.Flags)
	case j.Version != other.Version:
		return fmt.Sprintf("it was made by version %s, not %s", j.Version, other.Version)
	}
	return ""
}

func flagsDifference(these, those []string) string {
	only := func(these, those []string) (flags []string) {
		for _, flag := range these {
			if !slices.Contains(those, flag) {
				flags = append(flags, shell.Quote(flag))
			}
		}
		return flags
	}
	with, without := only(these, those), only(those, these)
	switch {
	case with != nil && without != nil:
		return fmt.Sprintf("with %s, not %s", spell.List(with), spell.List(without))
	case with != nil:
		return "with " + spell.List(with)
	case without != nil:
		return "without " + spell.List(without)
	}
	return "with its --vary or --set in another order"
}

// StreamsVersion goes up whenever a seed comes to give other stochastic runs. Builds from source cannot be told apart by their Version.
const StreamsVersion = 1

// Label is what a shard tells of itself.
type Label struct {
	Part         Part     `json:"-"`
	Job          Job      `json:"job"`
	Streams      int      `json:"streams,omitempty"` // StreamsVersion, if the runs are stochastic
	Architecture string   `json:"architecture"`
	Columns      []column `json:"columns"`
	Rows         int      `json:"rows"`
	Troubles     Troubles `json:"troubles"`
	Notes        []string `json:"notes,omitempty"`
}

// Troubles counts what went wrong in the runs of a shard, or of a whole job.
type Troubles struct {
	Runs     int            `json:"runs"`
	Failed   int            `json:"failed,omitempty"`
	Failures []string       `json:"failures,omitempty"` // the first of them, in words
	Rising   map[string]int `json:"rising,omitempty"`   // by measure, the number of runs in which its peak is still to come
}

// MaxFailures is how many failures are put in words.
const MaxFailures = 20

// join adds the troubles of the runs that follow.
func (t *Troubles) join(next Troubles) {
	t.Runs += next.Runs
	t.Failed += next.Failed
	t.Failures = append(t.Failures, next.Failures[:min(len(next.Failures), MaxFailures-len(t.Failures))]...)
	if t.Rising == nil {
		t.Rising = map[string]int{}
	}
	for measure, runs := range next.Rising {
		t.Rising[measure] += runs
	}
}

// A column is a name and, unless that is a number's, one of the kinds.
type column struct {
	Name string `json:"name"`
	Kind string `json:"kind,omitempty"`
}

var kinds = []string{table.Number: "", table.Text: "text", table.Date: "date", table.Integer: "integer"}
