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
	var faults []error
	for _, path := range paths {
		s, err := Open(ctx, path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			faults = append(faults, err)
			continue
		}
		if len(shards) > 0 && slices.Equal(s.Columns, shards[0].Columns) {
			s.Columns = shards[0].Columns // a thousand copies of a country's would fill memory
		}
		shards = append(shards, s)
	}
	slices.SortStableFunc(shards, func(a, b *File) int { return cmp.Compare(a.Part.K, b.Part.K) })
	if err := joinFirst(faults); err != nil {
		return nil, err
	}
	if err := joinFirst(foreign(shards)); err != nil {
		return nil, err
	}
	if err := joinFirst(append(repeated(shards), missing(shards)...)); err != nil {
		return nil, err
	}
	return gather(shards), nil
}

func joinFirst(faults []error) error {
	const most = 10
	if len(faults) > most {
		faults = append(faults[:most], fmt.Errorf("and %d more", len(faults)-most))
	}
	return errors.Join(faults...)
}

// unlike says why two shards do not belong together, or "".
func (s *File) unlike(other *File) string {
	switch how := s.Job.unlike(other.Job); {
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

// foreign blames the shards that differ from the majority, by the vote of Boyer and Moore.
func foreign(shards []*File) (faults []error) {
	var usual *File
	lead := 0
	for _, s := range shards {
		if lead == 0 {
			usual = s
		}
		lead++
		if s.unlike(usual) != "" {
			lead -= 2
		}
	}
	for _, s := range shards {
		if how := s.unlike(usual); how != "" {
			faults = append(faults, fmt.Errorf("%s is of another job than %s: %s", s.Path, usual.Path, how))
		}
	}
	return faults
}

func repeated(shards []*File) (faults []error) {
	for i, s := range shards[1:] {
		if s.Part == shards[i].Part {
			faults = append(faults, fmt.Errorf("shard %s is given twice: as %s and as %s", s.Part, shards[i].Path, s.Path))
		}
	}
	return faults
}

func missing(shards []*File) (faults []error) {
	n, next := shards[0].Part.N, 1
	for _, s := range append(slices.Clip(shards), &File{Label: Label{Part: Part{n + 1, n}}}) {
		if first, last := (Part{next, n}), (Part{s.Part.K - 1, n}); first == last {
			faults = append(faults, fmt.Errorf("shard %s is missing", first))
		} else if first.K < last.K {
			faults = append(faults, fmt.Errorf("shards %s to %s are missing", first, last))
		}
		next = s.Part.K + 1
	}
	return faults
}

func gather(shards []*File) *Whole {
	w := &Whole{shards: shards}
	for _, c := range shards[0].Columns {
		w.Columns = append(w.Columns, table.Column{Name: c.Name, Kind: table.Kind(slices.Index(kinds, c.Kind))})
	}
	for _, s := range shards {
		w.Rows += s.Rows
		w.Troubles.join(s.Troubles)
		w.Notes = withNew(w.Notes, s.Notes...)
		w.Architectures = withNew(w.Architectures, s.Architecture)
	}
	return w
}

func withNew(texts []string, more ...string) []string {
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
		err := s.table(ctx, i == 0, func(lines io.Reader) error {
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
		if err := s.table(ctx, false, func(lines io.Reader) error { return table.Reread(lines, w.Columns, yield) }); err != nil {
			return err
		}
	}
	return nil
}
