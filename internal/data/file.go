// Package data reads files as people save them.
package data

import "errors"

// MaxBytes is the size of the largest file that Parse reads.
const MaxBytes = 128 << 20

// File is a table read from a file.
type File struct{ notes []string }

// Parse reads a CSV, TSV or xlsx file.
func Parse(name string, raw []byte) (*File, error) { return nil, errors.ErrUnsupported }

// Notes lists the guesses and omissions made so far.
func (f *File) Notes() []string { return f.notes }

// Labels gives the file's column of labels.
func (f *File) Labels() ([]string, error) { return nil, errors.ErrUnsupported }

// Array gives the file's values in row-major order.
func (f *File) Array(axes [][]string, column string) ([]float64, error) {
	return nil, errors.ErrUnsupported
}

// Curve gives a column's values against time, oldest first.
func (f *File) Curve(column string) (times, values []float64, dated bool, err error) {
	return nil, nil, false, errors.ErrUnsupported
}
