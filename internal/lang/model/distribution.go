package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Distribution is a prior, whose arguments are constants, or the distribution of an observation.
type Distribution struct {
	Name   string
	Args   []*Formula
	Syntax *syntax.Call
}

// Observation relates a column of data to the model.
type Observation struct {
	Column       string
	Pos          syntax.Pos
	Shape        Shape
	Distribution *Distribution
}

// The distributions, with the names of their arguments.
var (
	priorDistributions = map[string][]string{
		"uniform":     {"lo", "hi"},
		"normal":      {"mean", "sd"},
		"lognormal":   {"meanlog", "sdlog"},
		"gamma":       {"shape", "rate"},
		"beta":        {"a", "b"},
		"exponential": {"rate"},
	}
	observationDistributions = map[string][]string{
		"poisson":   {"mean"},
		"negbin":    {"mean", "size"},
		"binomial":  {"n", "p"},
		"normal":    {"mean", "sd"},
		"lognormal": {"meanlog", "sdlog"},
	}
	// positiveArguments must be above 0, in whichever distribution.
	positiveArguments = []string{"sd", "sdlog", "shape", "rate", "a", "b", "size"}
)

// distribution checks a call of one of the known distributions.
func (c *checker) distribution(x syntax.Expr, known map[string][]string, context exprContext) *Distribution {
	if x == nil {
		panic(alreadyReported{})
	}
	names := slices.Sorted(maps.Keys(known))
	call, ok := x.(*syntax.Call)
	if !ok {
		panic(syntax.Errorf(x.Start(), "expected a distribution, such as normal(2, 0.5)").Hintf("choose from %s", spell.List(names)))
	}
	argNames, ok := known[call.Function]
	switch {
	case !ok:
		panic(syntax.Errorf(call.Pos, "there is no distribution %s here", call.Function).Hintf("%s", spell.Hint(call.Function, names)))
	case len(call.Args) != len(argNames):
		panic(syntax.Errorf(call.Pos, "%s has the wrong number of arguments", call.Function).
			Hintf("write it like: %s(%s)", call.Function, strings.Join(argNames, ", ")))
	}
	d := &Distribution{Name: call.Function, Syntax: call}
	for i, arg := range call.Args {
		f := c.formula(arg, scope{context: context})
		if f.Node.IsConst() {
			requireFinite(arg.Start(), f.Node)
			if slices.Contains(positiveArguments, argNames[i]) && slices.Min(f.Node.Values) <= 0 {
				panic(syntax.Errorf(arg.Start(), "the %s of %s must be above 0", argNames[i], d.Name))
			}
		}
		d.Args = append(d.Args, f)
	}
	return d
}

func (c *checker) prior(x syntax.Expr) *Distribution {
	d := c.distribution(x, priorDistributions, inConstant)
	if d.Name == "uniform" && d.Args[0].Node.Values[0] >= d.Args[1].Node.Values[0] {
		panic(syntax.Errorf(x.Start(), "the lo of uniform must be below its hi"))
	}
	return d
}

func (c *checker) observation(d *syntax.Declaration) {
	o := &Observation{Distribution: c.distribution(d.Value, observationDistributions, inObservation)}
	o.Column = d.Name.ID // only now: a statement with no name has no distribution either, and has failed
	o.Pos = d.Name.Pos
	for _, other := range c.model.Observations {
		if other.Column == o.Column {
			panic(syntax.Errorf(o.Pos, "the column %s is also observed on line %d", o.Column, other.Pos.Line()))
		}
	}
	values := make([]value, len(o.Distribution.Args))
	for i, f := range o.Distribution.Args {
		values[i] = f.value()
	}
	nodes, shape := c.broadcast(d.Value.Start(), values...)
	for i, f := range o.Distribution.Args {
		f.Node = nodes[i]
		f.Shape = shape
	}
	o.Shape = shape
	c.model.Observations = append(c.model.Observations, o)
}
