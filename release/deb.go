package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"

	"github.com/goreleaser/nfpm/v2"
	"github.com/goreleaser/nfpm/v2/deb"
	"github.com/goreleaser/nfpm/v2/files"
)

const description = `simulate, analyse and fit epidemic models
A model is a short text file that lists the arrows of its diagram. kermack
simulates it, derives R0, fits it to surveillance data, forecasts and draws
charts, from the command line or in a browser.`

func (c *contents) deb() (file, error) {
	staging, err := os.MkdirTemp("", "kermack") // nfpm reads only from the disk
	if err != nil {
		return file{}, err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	info := nfpm.WithDefaults(&nfpm.Info{
		Name: "kermack", Arch: c.target.goarch, Version: c.stamp.debianVersion(), VersionSchema: "none", MTime: c.stamp.date,
		Section: "science", Priority: "optional", Description: description,
		Maintainer: "The kermack authors", Homepage: "https://github.com/kermack/kermack",
	})
	for _, f := range c.debianLayout() {
		if err := f.save(staging); err != nil {
			return file{}, err
		}
		info.Contents = append(info.Contents, &files.Content{
			Source: filepath.Join(staging, f.name), Destination: f.name, FileInfo: &files.ContentFileInfo{Mode: f.mode(), MTime: c.stamp.date},
		})
	}
	var packed bytes.Buffer
	err = deb.Default.Package(info, &packed)
	return file{name: deb.Default.ConventionalFileName(info), data: packed.Bytes()}, err
}

func (c *contents) debianLayout() []file {
	layout := slices.Concat(
		inFolder("/usr/bin", c.binary),
		// Of a package's documents, slim systems keep only this one.
		inFolder("/usr/share/doc/kermack", file{name: "copyright", data: slices.Concat(c.licence, []byte("\n"), c.notices)}),
		inFolder("/usr/share/bash-completion/completions", c.completion.bash),
		inFolder("/usr/share/zsh/vendor-completions", c.completion.zsh),
		inFolder("/usr/share/fish/vendor_completions.d", c.completion.fish),
	)
	for _, page := range inFolder("/usr/share/man/man1", c.manual...) {
		layout = append(layout, gzipped(page))
	}
	return layout
}

func gzipped(f file) file {
	var packed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is sound, and a buffer takes every write
	_, _ = compressor.Write(f.data)
	_ = compressor.Close()
	return file{name: f.name + ".gz", data: packed.Bytes()}
}
