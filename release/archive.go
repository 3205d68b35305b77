package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"slices"
	"time"
)

// archive packs the contents into one folder, in the format that is usual on the target.
func (c *contents) archive() (file, error) {
	folder := fmt.Sprintf("kermack_%s_%s_%s", c.stamp.version, c.target.goos, c.target.goarch)
	files := []file{c.binary, {name: "LICENSE", data: c.licence}, {name: "NOTICES.txt", data: c.notices}}
	if c.target.goos == "windows" {
		data, err := zipArchive(inFolder(folder, files...), c.stamp.date)
		return file{name: folder + ".zip", data: data}, err
	}
	files = slices.Concat(files, inFolder("man/man1", c.manual...), inFolder("completion",
		c.completion.bash, c.completion.zsh, c.completion.fish))
	data, err := tarGzip(inFolder(folder, files...), c.stamp.date)
	return file{name: folder + ".tar.gz", data: data}, err
}

func tarGzip(files []file, date time.Time) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.data)), Mode: int64(f.mode()), ModTime: date}); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return packed.Bytes(), err
}

func zipArchive(files []file, date time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
