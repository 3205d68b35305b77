package table

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/kermack/kermack/internal/text/note"
)

// File is an output file that appears whole or not at all: it is written under
// a temporary name beside its target, and renamed by Commit.
type File struct {
	out    *os.File
	path   string // as the user gave it
	target string // what Commit replaces; "" for a pipe or a device, which is written directly
}

// Create starts the file at path, and fails at once if it could not be written.
// A file that it replaces keeps its permissions, and a symbolic link is followed.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		return nil, f.wrapError(err)
	}
	return f, nil
}

func (f *File) open() error {
	existing, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return f.openTemporary(0o666)
	case err != nil:
		return err
	case existing.IsDir():
		return note.Errorf(note.Other, "cannot write %s: it is a folder", f.path).Hintf("name a file in it")
	}
	// Renaming would replace a read-only file without asking, so try to open it first.
	f.out, err = os.OpenFile(f.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !existing.Mode().IsRegular() { // a pipe or a device is written directly
		return nil
	}
	if err := f.out.Close(); err != nil {
		return err
	}
	if err := f.openTemporary(existing.Mode().Perm()); err != nil {
		return err
	}
	// This restores what the umask took. Some file systems have no permissions, and refuse.
	_ = f.out.Chmod(existing.Mode().Perm())
	return nil
}

func (f *File) openTemporary(permissions fs.FileMode) (err error) {
	f.target = followLinks(f.path)
	folder, name := filepath.Split(f.target)
	temporary := folder + ".kermack-" + rand.Text()[:12] + ".tmp"
	if f.path == "" || name == "" {
		return errors.New("it names no file")
	}
	f.out, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if errors.Is(err, fs.ErrNotExist) {
		return note.Errorf(note.Other, "cannot write %s: the folder %s does not exist", f.path, filepath.Clean(folder)).Hintf("create it first")
	}
	return err
}

// followLinks finds where path leads, even if nothing is there yet. It does not
// clean the path, since ".." after a linked folder is for the system to resolve.
func followLinks(path string) string {
	const maxLinks = 40
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

// Write adds p to the file.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.out.Write(p)
	return n, f.wrapError(err)
}

// Commit puts the finished file in its place.
func (f *File) Commit() error {
	if f.target == "" {
		return f.wrapError(f.out.Close())
	}
	defer f.Discard()
	if err := errors.Join(f.out.Sync(), f.out.Close()); err != nil {
		return f.wrapError(err)
	}
	return f.wrapError(os.Rename(f.out.Name(), f.target))
}

// Discard abandons the file and leaves the target as it was. After Commit it does nothing.
func (f *File) Discard() {
	_ = f.out.Close()
	if f.target != "" {
		_ = os.Remove(f.out.Name())
	}
}

// wrapError makes an error name the user's file, in place of the temporary one. A note.Error already does.
func (f *File) wrapError(err error) error {
	if _, named := errors.AsType[*note.Error](err); named || err == nil {
		return err
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}
