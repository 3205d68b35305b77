package shard

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// File is a shard that has passed its checksum.
type File struct {
	Label
	Path string
	end  int64 // of its rows
}

const (
	sumLength     = 2 * sha256.Size
	maxLabelBytes = 256 << 20
)

var (
	errNoLabel = errors.New("it is cut off, or is no shard: a shard's last line begins with \"" + labelPrefix[:len(labelPrefix)-1] + "\"")
	errChanged = errors.New("it has been damaged or changed since it was written, as saving it from a spreadsheet would do: copy it or run it again")
)

// Open reads a shard's label, and checks all its bytes.
func Open(ctx context.Context, path string) (*File, error) {
	shard := &File{Path: path}
	if err := shard.read(ctx, shard.check); err != nil {
		return nil, err
	}
	return shard, nil
}

// read gives use the bytes of the file, and names the file in any error.
func (s *File) read(ctx context.Context, use func(*io.SectionReader) error) error {
	info, err := os.Stat(s.Path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a file")
	}
	var f *os.File
	if err == nil {
		f, err = os.Open(s.Path)
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	if err == nil {
		defer func() { _ = f.Close() }()
		err = use(io.NewSectionReader(contextReader{ctx, f}, 0, info.Size()))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.Path, err)
	}
	return nil
}

// A contextReader fails once its context ends.
type contextReader struct {
	ctx context.Context
	*os.File
}

func (r contextReader) ReadAt(p []byte, offset int64) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.File.ReadAt(p, offset)
}

func (s *File) check(content *io.SectionReader) error {
	line, start, err := lastLine(content)
	if err != nil {
		return err
	}
	rest, hasLabel := strings.CutPrefix(line, labelPrefix)
	words := strings.Split(rest, " ") // K/N format 1 LABEL SUM
	if !hasLabel {
		return errNoLabel
	}
	if len(words) > 3 && words[1] == "format" && words[2] != strconv.Itoa(format) {
		return fmt.Errorf("it has format %.9s, and this version of kermack reads %d: use a later one", words[2], format)
	}
	if len(words) < 5 || len(words[4]) < sumLength {
		return errors.New("it is cut off in its last line: copy it or run it again")
	}
	sum := sha256.New()
	if _, err := io.Copy(sum, io.NewSectionReader(content, 0, start+int64(len(line)-sumLength))); err != nil {
		return err
	}
	if fmt.Sprintf("%x", sum.Sum(nil)) != words[4] {
		return errChanged
	}
	label, err := base64.RawURLEncoding.DecodeString(words[3])
	if err == nil {
		err = json.Unmarshal(label, &s.Label)
	}
	s.end = start
	if err == nil {
		s.Part, err = ParsePart(words[0])
	}
	return err
}

// lastLine gives the last line that is not blank, and where it starts.
func lastLine(content *io.SectionReader) (line string, start int64, err error) {
	for window := int64(4096); window <= maxLabelBytes; window *= 4 {
		start = max(content.Size()-window, 0)
		tail, err := io.ReadAll(io.NewSectionReader(content, start, window))
		if err != nil {
			return "", 0, err
		}
		tail = bytes.TrimRight(tail, "\r\n")
		if at := bytes.LastIndexByte(tail, '\n') + 1; at > 0 || start == 0 {
			return string(tail[at:]), start + int64(at), nil
		}
	}
	return "", 0, errNoLabel
}

// readTable gives use the lines of the shard's table, with or without its header.
func (s *File) readTable(ctx context.Context, header bool, use func(io.Reader) error) error {
	return s.read(ctx, func(content *io.SectionReader) error {
		if content.Size() < s.end {
			return errChanged
		}
		lines := bufio.NewReaderSize(io.NewSectionReader(content, 0, s.end), 1<<18)
		for quotes := 0; !header; header = quotes%2 == 0 { // a quoted name may hold the end of a line
			line, err := lines.ReadBytes('\n')
			if err != nil {
				return err
			}
			quotes += bytes.Count(line, []byte{'"'})
		}
		return use(lines)
	})
}
