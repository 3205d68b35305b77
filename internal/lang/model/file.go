package model

import (
	"errors"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/note"
)

// Files opens a file that a model names.
type Files func(path string) (File, error)

// File is a table that a model reads. It is an interface so that the language, and
// the engine above it, depend on no reader of spreadsheets.
type File interface {
	// Labels lists the labels of a group.
	Labels() ([]string, error)
	// Array gives a value for each combination of the labels, the last axis changing fastest.
	Array(axes [][]string, column string) ([]float64, error)
	// Curve gives a column against time, which is in days since 1970 if it is dated.
	Curve(column string) (times, values []float64, dated bool, err error)
	// Notes lists what has been guessed or left out so far.
	Notes() note.List
}

// withFile runs use on the file and the column, if any, that a call names.
func (c *checker) withFile(x *syntax.Call, use func(f File, column string) error) {
	var texts [2]string
	for i, arg := range x.Args {
		text, ok := arg.(*syntax.String)
		if !ok || i >= len(texts) {
			panic(callError(x, arg.Start(), "takes the name of a file, in quotes"))
		}
		texts[i] = text.Value
	}
	path, pos := texts[0], x.Args[0].Start()
	f, err := c.open(path)
	if err == nil {
		told := len(f.Notes())
		err = use(f, texts[1])
		if c.opened[path] == nil {
			c.opened[path], told = f, 0
		}
		for _, n := range f.Notes()[told:] {
			c.notes = append(c.notes, &syntax.Diagnostic{Pos: pos, Kind: n.Kind, Message: n.String(), Warning: true})
		}
	}
	if err != nil {
		panic(syntax.Errorf(pos, "%v", err))
	}
}

func (c *checker) open(path string) (File, error) {
	if f := c.opened[path]; f != nil {
		return f, nil
	}
	return c.model.openFile(path)
}

func (c *checker) labels(x *syntax.Call) (labels []string) {
	c.signature(x)
	c.withFile(x, func(f File, _ string) (err error) {
		labels, err = f.Labels()
		return err
	})
	return labels
}

func (c *checker) read(x *syntax.Call, shape Shape) (v value) {
	c.countWork(x.Pos, shape.Size())
	axes := make([][]string, len(shape))
	for i, axis := range shape {
		axes[i] = axis.Labels
	}
	c.withFile(x, func(f File, column string) error {
		values, err := f.Array(axes, column)
		v = value{expr.Const(values...), shape}
		return err
	})
	return v
}

func (c *checker) knots(x *syntax.Call) (times, values []float64) {
	c.withFile(x, func(f File, column string) (err error) {
		var dated bool
		if times, values, dated, err = f.Curve(column); err != nil || !dated {
			return err
		}
		if c.model.Time.Epoch == nil {
			return errors.New("this file has dates, but the model does not: give it some, as in time 2020-03-01 to 2020-07-01")
		}
		for i := range times {
			times[i] -= float64(c.model.Time.Epoch.Unix() / secondsPerDay)
		}
		return nil
	})
	c.countWork(x.Pos, len(times))
	return times, values
}
