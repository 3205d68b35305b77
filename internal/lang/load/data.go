package load

import (
	"errors"
	"io"
	"io/fs"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/io/data/series"
)

// Data gives the bytes of a data file that a user names, which may be a pipe or, if there is no such file, built in.
func Data(path string) ([]byte, error) {
	raw, err := readFile(path, series.MaxBytes)
	if builtIn, ok := examples.Data(path); ok && errors.Is(err, fs.ErrNotExist) {
		return builtIn, nil
	}
	return raw, err
}

// DataFrom gives the bytes of a stream, such as standard input. name is for messages.
func DataFrom(name string, r io.Reader) ([]byte, error) { return readAll(name, r, 0, series.MaxBytes) }
