package model

import (
	"maps"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

const variadic = 1 << 30

// A signature is how a function is called.
type signature struct {
	minArgs, maxArgs int
	example          string
	op               expr.Op // of a function that works cell by cell
}

var functions = map[string]signature{
	"exp": {1, 1, "exp(x)", expr.OpExp}, "log": {1, 1, "log(x)", expr.OpLog}, "sqrt": {1, 1, "sqrt(x)", expr.OpSqrt},
	"abs": {1, 1, "abs(x)", expr.OpAbs}, "sin": {1, 1, "sin(x)", expr.OpSin}, "cos": {1, 1, "cos(x)", expr.OpCos},
	"floor": {1, 1, "floor(x)", expr.OpFloor}, "if": {3, 3, "if(condition, a, b)", expr.OpSelect},
	"min": {2, variadic, "min(a, b)", expr.OpMin}, "max": {2, variadic, "max(a, b), or peak(x) for the highest value of a run", expr.OpMax},

	"sum": {1, variadic, "sum(x) or sum(x, age)", 0}, "mix": {2, 2, "mix(C, x)", 0},
	"linear": {1, variadic, `linear(0: 3, 20: 2.6) or linear("file.csv", "column")`, 0},
	"steps":  {1, variadic, `steps(0: 3, 20: 2.6) or steps("file.csv", "column")`, 0},
	"read":   {1, 2, `read("file.csv") or read("file.csv", "column")`, 0},
	"labels": {1, 1, `group age = labels("file.csv")`, 0},

	"rate": {1, 1, "rate(flow)", 0}, "total": {1, 1, "total(flow)", 0}, "new": {1, 1, "new(flow)", 0},
	"peak": {1, 1, "peak(x)", 0}, "peak_time": {1, 1, "peak_time(x)", 0}, "first_time": {1, 1, "first_time(condition)", 0},
	"final": {1, 1, "final(x)", 0}, "at": {2, 2, "at(x, 120)", 0},
}

func callError(x *syntax.Call, pos syntax.Pos, problem string) *syntax.Diagnostic {
	return syntax.Errorf(pos, "%s %s", x.Function, problem).Hintf("write it like: %s", functions[x.Function].example)
}

func (c *checker) signature(x *syntax.Call) signature {
	f, known := functions[x.Function]
	switch {
	case !known && c.model.symbols[x.Function] != nil:
		panic(syntax.Errorf(x.Pos, "%s is not a function", x.Function).Hintf("to multiply, write %s * (…)", x.Function))
	case x.Function == "ln":
		panic(syntax.Errorf(x.Pos, "there is no function ln").Hintf("log is the natural logarithm"))
	case !known:
		panic(syntax.Errorf(x.Pos, "there is no function %s", x.Function).Hintf("%s", spell.Hint(x.Function, slices.Sorted(maps.Keys(functions)))))
	case len(x.Args) < f.minArgs:
		panic(callError(x, x.Pos, "needs more arguments"))
	case len(x.Args) > f.maxArgs:
		panic(callError(x, x.Args[f.maxArgs].Start(), "has too many arguments"))
	}
	return f
}

func (c *checker) call(x *syntax.Call, in scope) value {
	f := c.signature(x)
	switch x.Function {
	case "sum":
		return c.sum(x, in)
	case "mix":
		return c.mix(x, in)
	case "linear", "steps":
		return c.curve(x, in)
	case "read":
		return c.read(x, in.shape)
	case "labels":
		panic(callError(x, x.Pos, "declares a group, and is not a value"))
	case "rate", "total", "new":
		return c.flowReading(x, in)
	case "peak", "peak_time", "first_time", "final", "at":
		return c.probe(x, in)
	}
	args, shape := c.broadcast(x.Pos, c.values(in, x.Args...)...)
	if f.maxArgs < variadic {
		return value{expr.MapAt(x.Pos, f.op, args...), shape}
	}
	result := args[0]
	for _, arg := range args[1:] {
		c.countWork(x.Pos, arg.Size)
		result = expr.Map(f.op, result, arg)
	}
	return value{result, shape}
}

func (c *checker) sum(x *syntax.Call, in scope) value {
	v := c.value(x.Args[0], in)
	c.countWork(x.Pos, v.node.Size)
	if len(x.Args) == 1 {
		return value{node: expr.Sum(v.node, v.node.Size, 1)}
	}
	for _, arg := range x.Args[1:] {
		name, ok := arg.(*syntax.Name)
		if !ok || name.Selectors != nil || c.model.symbols[name.ID] != nil && !slices.ContainsFunc(c.model.Groups, func(g *Group) bool { return g.Name == name.ID }) {
			panic(callError(x, arg.Start(), "takes groups after its value; add values with +"))
		}
		g := c.findGroup(name)
		at := slices.Index(v.shape, Axis{Group: g})
		switch {
		case at < 0:
			panic(syntax.Errorf(name.Pos, "%s does not have the group %s", syntax.Format(x.Args[0]), g.Name))
		case slices.Contains(v.shape, Axis{g, true}):
			panic(syntax.Errorf(name.Pos, "this matrix has the group %s twice", g.Name).Hintf("mix(C, 1) adds up each row"))
		}
		v = sumAxis(v, at)
	}
	return v
}

func sumAxis(v value, at int) value {
	return value{expr.Sum(v.node, len(v.shape[at].Labels), v.shape[at+1:].Size()), v.shape.without(at)}
}

// mix is the sum over j of C[i, j] * x[j].
func (c *checker) mix(x *syntax.Call, in scope) value {
	args := c.values(in, x.Args...)
	matrix, vector := args[0], args[1]
	isColumn := func(a Axis) bool { return a.Column }
	at := slices.IndexFunc(matrix.shape, isColumn)
	if at < 0 || slices.ContainsFunc(matrix.shape[at+1:], isColumn) {
		panic(syntax.Errorf(x.Args[0].Start(), "mix needs a matrix over one group first").Hintf("declare it like: param C[age, age] = …"))
	}
	if slices.ContainsFunc(vector.shape, isColumn) {
		panic(callError(x, x.Args[1].Start(), "takes no matrix as its second value"))
	}
	column, row := matrix.shape[at], Axis{Group: matrix.shape[at].Group}
	shape := vector.shape.union(Shape{row})
	node, along := c.broadcastTo(x.Pos, vector, shape), slices.Index(shape, row)
	if len(matrix.shape) == 2 {
		c.countWork(x.Pos, shape.Size())
		if node.IsConst() && matrix.node.IsConst() { // it is multiplied out now
			c.countWork(x.Pos, shape.Size()*len(row.Labels))
		}
		return value{expr.Mix(matrix.node, node, len(row.Labels), shape[along+1:].Size()), shape}
	}
	// The matrix differs from cell to cell of another group, so spell the products out.
	byColumn := value{node, slices.Replace(slices.Clone(shape), along, along+1, column)}
	terms := append(slices.Clip(shape.union(matrix.shape.without(at))), column)
	products := expr.Mul(c.broadcastTo(x.Pos, matrix, terms), c.broadcastTo(x.Pos, byColumn, terms))
	return sumAxis(value{products, terms}, len(terms)-1)
}

// flowReading is rate(f), total(f) or new(f).
func (c *checker) flowReading(x *syntax.Call, in scope) value {
	name, ok := x.Args[0].(*syntax.Name)
	switch {
	case in.context == inConstant:
		panic(syntax.Errorf(x.Pos, "this must be a plain number, but it reads a flow"))
	case !ok:
		panic(callError(x, x.Args[0].Start(), "takes the name of a flow"))
	case x.Function == "new" && in.context != inObservation:
		panic(syntax.Errorf(x.Pos, "new() counts over a data row's period, so it belongs in observe").Hintf("use rate() or total() here"))
	case x.Function == "total" && in.context == inMeasure:
		return c.probe(&syntax.Call{Pos: x.Pos, Function: "final", Args: []syntax.Expr{x}}, in)
	}
	flow := c.model.symbols[name.ID]
	if flow == nil || flow.Kind != KindFlow {
		panic(syntax.Errorf(name.Pos, "%s is not a flow", name.ID).Hintf("%s", spell.Hint(name.ID, Names(c.model.Flows))))
	}
	if flow.Value == nil {
		panic(alreadyReported{})
	}
	input := map[string]*expr.Node{"rate": flow.Value, "total": flow.Total, "new": flow.New}[x.Function]
	in.use(name.Pos, flow, input)
	return c.applySelectors(name, value{input, flow.Shape})
}
