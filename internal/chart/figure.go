package chart

import (
	"errors"
	"io"
)

// Write draws the figure.
func (f *Figure) Write(w io.Writer, format Format) error { return errors.ErrUnsupported }

// Terminal draws the first panel as text.
func (f *Figure) Terminal(width, height int, colour bool) string { return "" }

// Write draws the diagram.
func (d *Diagram) Write(w io.Writer, format Format) error { return errors.ErrUnsupported }
