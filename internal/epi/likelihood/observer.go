// Package likelihood relates runs to data, as a model's observe statements say.
package likelihood

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Observer finds the arguments of each value's distribution. A run records only their
// ingredients, because new() joins two of its rows, and because log(I) or 1 / k need
// have no value at a time that nobody observed.
type Observer struct {
	Columns []Column

	ingredients []ingredient
	width       int
	arguments   map[*model.Observation]*expr.Node // the cells of the first argument, then of the second
}

// An ingredient is a series of the run, and the input that stands for it.
type ingredient struct {
	input  *expr.Node
	offset int  // in a row
	isNew  bool // the input is how much the series grew
}

// NewObserver has a job ask for what some columns need.
func NewObserver(job *batch.Job, columns []Column) *Observer {
	o := &Observer{Columns: columns, arguments: map[*model.Observation]*expr.Node{}}
	job.Series, job.At = nil, nil
	for _, c := range columns {
		job.At = slices.Concat(job.At, c.Times, c.From)
		if o.arguments[c.Observation] == nil {
			o.arguments[c.Observation] = expr.Concat(o.takeApart(job, c.Args[0]), o.takeApart(job, c.Args[len(c.Args)-1]))
		}
	}
	span := job.Model.Time
	job.End = new(max(slices.Max(job.At), span.Start+1e-6*min(span.Every, span.End-span.Start)))
	if len(job.Series) == 0 { // the arguments are constants, but a run must have rows
		o.record(job, columns[0].Args[0], model.T, false)
	}
	return o
}

// takeApart rewrites a formula to read ingredients.
func (o *Observer) takeApart(job *batch.Job, f *model.Formula) *expr.Node {
	asTotal := expr.Rewriter(func(input *expr.Node) *expr.Node {
		if counted, isNew := input.Meaning.(model.New); isNew {
			return counted.Flow.Total
		}
		return nil
	})
	safe, grown := map[*expr.Node]bool{}, map[*expr.Node]bool{} // is always finite and reads no new(); adds up cells of a new()
	expr.Walk(func(n *expr.Node) {
		_, isNew := n.Meaning.(model.New)
		grown[n] = isNew || n.Kind == expr.KindGather && grown[n.Args[0]] || n.Kind == expr.KindMix && n.Args[0].IsConst() && grown[n.Args[1]]
		safe[n] = !isNew && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return !safe[arg] }) &&
			(n.Kind != expr.KindMap || n.Op == expr.OpAdd || n.Op == expr.OpSub || n.Op == expr.OpMul)
	}, f.Node)
	done := map[*expr.Node]*expr.Node{}
	var rewrite func(n *expr.Node) *expr.Node
	rewrite = func(n *expr.Node) *expr.Node {
		switch {
		case n.IsConst():
			return n
		case done[n] != nil:
		case safe[n] || grown[n]:
			done[n] = o.record(job, f, asTotal(n), grown[n])
		default:
			args := make([]*expr.Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = rewrite(arg)
			}
			done[n] = n.With(args...)
		}
		return done[n]
	}
	return rewrite(f.Node)
}

func (o *Observer) record(job *batch.Job, within *model.Formula, n *expr.Node, isNew bool) *expr.Node {
	part := *within
	part.Node, part.Shape = n, nil
	job.Series = append(job.Series, model.Series{Name: "what is observed", Formula: &part})
	input := expr.Input(n.Size, expr.PerMoment, nil)
	o.ingredients, o.width = append(o.ingredients, ingredient{input, o.width, isNew}), o.width+n.Size
	return input
}

// A Reader reads the runs of one plan. It is for one goroutine.
type Reader struct {
	*Observer
	blocks []*block
	of     []*block // each column
}

// A block computes the arguments of the columns that share an observation and its times, with a time in each lane.
type block struct {
	*Column
	machine    *program.Machine
	arguments  program.Routine
	ends, from []int // where each lane's rows begin in a run
	read       []ingredient
}

// Reader returns a reader for a plan of the job.
func (o *Observer) Reader(plan *sim.Plan) *Reader {
	r := &Reader{Observer: o}
	places := func(times []float64) (all []int) {
		for _, t := range times {
			row, _ := slices.BinarySearch(plan.Times, t)
			all = append(all, row*o.width)
		}
		return all
	}
	for i := range o.Columns {
		c := &o.Columns[i]
		at := slices.IndexFunc(r.blocks, func(b *block) bool {
			return b.Observation == c.Observation && slices.Equal(b.Times, c.Times) && slices.Equal(b.From, c.From)
		})
		if at < 0 {
			m, arguments := program.New(plan.Kernels(), simd.Padded(len(c.Times))), o.arguments[c.Observation]
			read := slices.DeleteFunc(slices.Clone(o.ingredients), func(in ingredient) bool { return !expr.Reads(in.input, arguments) })
			at, r.blocks = len(r.blocks), append(r.blocks, &block{c, m, m.Routine(arguments), places(c.Times), places(c.From), read})
		}
		r.of = append(r.of, r.blocks[at])
	}
	return r
}

// Read takes the rows of a run.
func (r *Reader) Read(rows []float64) {
	for _, b := range r.blocks {
		for _, in := range b.read {
			register := b.machine.Input(in.input)
			for cell := range in.input.Size {
				values, lanes := rows[in.offset+cell:], register[cell*b.machine.Lanes:]
				for lane, end := range b.ends {
					lanes[lane] = values[end]
					if in.isNew {
						lanes[lane] = max(values[end]-values[b.from[lane]], 0)
					}
				}
			}
		}
		b.arguments.Run()
	}
}

// Arguments gives the two arguments of a column's distribution at each of its times, in the run last read.
func (r *Reader) Arguments(column int) (a, b []float64) {
	c, block := &r.Columns[column], r.of[column]
	out, lanes := block.arguments.Out, block.machine.Lanes
	return out[c.Cell*lanes:][:len(c.Times)], out[(c.Shape.Size()+c.Cell)*lanes:][:len(c.Times)]
}
