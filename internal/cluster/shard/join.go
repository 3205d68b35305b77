package shard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kermack/kermack/internal/io/table"
)

// Whole is all the shards of a job, in order.
type Whole struct {
	Columns       []table.Column
	Rows          int
	Troubles      Troubles
	Notes         []string
	Architectures []string // of the processors that made them

	shards []*File
}

// Join opens shards, given in any order, and makes sure that they are one job, each part once.
func Join(ctx context.Context, paths []string) (*Whole, error) {
	var shards []*File
	var errs []error
	for _, path := range paths {
		s, err := Open(ctx, path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			errs = append(errs, err)
			continue
		}
		if len(shards) > 0 && slices.Equal(s.Columns, shards[0].Columns) {
			s.Columns = shards[0].Columns // a thousand copies of a country's would fill memory
		}
		shards = append(shards, s)
	}
	slices.SortStableFunc(shards, func(a, b *File) int { return cmp.Compare(a.Part.K, b.Part.K) })
	if err := joinErrors(errs); err != nil {
		return nil, err
	}
	if err := joinErrors(checkSameJob(shards)); err != nil {
		return nil, err
	}
	if err := joinErrors(append(checkRepeats(shards), checkGaps(shards)...)); err != nil {
		return nil, err
	}
	return newWhole(shards), nil
}

// joinErrors joins the first errors, and counts the rest.
func joinErrors(errs []error) error {
	const maxShown = 10
	if len(errs) > maxShown {
		errs = append(errs[:maxShown], fmt.Errorf("and %d more", len(errs)-maxShown))
	}
	return errors.Join(errs...)
}

// differenceFrom says why two shards do not belong together, or "".
func (s *File) differenceFrom(other *File) string {
	how := s.Job.differenceFrom(other.Job)
	switch {
	case how != "":
		return how
	case s.Streams != other.Streams:
		return "it was made by a version that draws other random numbers from the same seed"
	case s.Part.N != other.Part.N:
		return fmt.Sprintf("it is one of %d shards, not of %d", s.Part.N, other.Part.N)
	case !slices.Equal(s.Columns, other.Columns):
		return "it has other columns"
	}
	return ""
}

// checkSameJob gives an error for each of the shards that differ from the majority, which the Boyer–Moore vote finds.
func checkSameJob(shards []*File) (errs []error) {
	var majority *File
	votes := 0
	for _, s := range shards {
		if votes == 0 {
			majority = s
		}
		votes++
		if s.differenceFrom(majority) != "" {
			votes -= 2
		}
	}
	for _, s := range shards {
		if how := s.differenceFrom(majority); how != "" {
			errs = append(errs, fmt.Errorf("%s is of another job than %s: %s", s.Path, majority.Path, how))
		}
	}
	return errs
}

func checkRepeats(shards []*File) (errs []error) {
	for i, s := range shards[1:] {
		if s.Part == shards[i].Part {
			errs = append(errs, fmt.Errorf("shard %s is given twice: as %s and as %s", s.Part, shards[i].Path, s.Path))
		}
	}
	return errs
}

func checkGaps(shards []*File) (errs []error) {
	n, next := shards[0].Part.N, 1
	sentinel := &File{Label: Label{Part: Part{n + 1, n}}} // for a gap at the end
	for _, s := range append(slices.Clip(shards), sentinel) {
		first, last := Part{next, n}, Part{s.Part.K - 1, n}
		if first == last {
			errs = append(errs, fmt.Errorf("shard %s is missing", first))
		} else if first.K < last.K {
			errs = append(errs, fmt.Errorf("shards %s to %s are missing", first, last))
		}
		next = s.Part.K + 1
	}
	return errs
}

func newWhole(shards []*File) *Whole {
	w := &Whole{shards: shards}
	for _, c := range shards[0].Columns {
		w.Columns = append(w.Columns, table.Column{Name: c.Name, Kind: table.Kind(slices.Index(kinds, c.Kind))})
	}
	for _, s := range shards {
		w.Rows += s.Rows
		w.Troubles.join(s.Troubles)
		w.Notes = appendUnique(w.Notes, s.Notes...)
		w.Architectures = appendUnique(w.Architectures, s.Architecture)
	}
	return w
}

func appendUnique(texts []string, more ...string) []string {
	for _, text := range more {
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// WriteCSV writes the table, by copying.
func (w *Whole) WriteCSV(ctx context.Context, out io.Writer) error {
	for i, s := range w.shards {
		err := s.readTable(ctx, i == 0, func(lines io.Reader) error {
			_, err := io.Copy(out, lines)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Each yields the table's rows.
func (w *Whole) Each(ctx context.Context, yield func([]table.Cell) error) error {
	for _, s := range w.shards {
		if err := s.readTable(ctx, false, func(lines io.Reader) error { return table.Reread(lines, w.Columns, yield) }); err != nil {
			return err
		}
	}
	return nil
}
