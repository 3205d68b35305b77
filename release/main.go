// Command release builds kermack's archives and Debian packages into dist:
//
//	go -C release run .
//
// It is a module of its own, so that those who install kermack fetch nothing that it needs.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

// Both are relative to this module's folder, where the command runs.
const (
	checkout = ".."
	dist     = "../dist"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	targets := flag.String("targets", allTargets, "the `systems` to build for, with commas between")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected %q: choose systems with -targets", flag.Arg(0))
	}
	if err := release(strings.Split(*targets, ",")); err != nil {
		log.Fatal(err)
	}
}

func release(targets []string) error {
	var products []file
	for _, name := range targets {
		goos, goarch, ok := strings.Cut(name, "/")
		if !ok || goos == "" || goarch == "" {
			return fmt.Errorf("%q is not a target such as linux/amd64", name)
		}
		log.Print("building for ", name)
		packed, err := pack(target{goos, goarch})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		products = append(products, packed...)
	}
	// What an earlier release left must not be published with this one.
	if err := os.RemoveAll(dist); err != nil {
		return err
	}
	for _, product := range append(products, checksums(products)) {
		if err := product.save(dist); err != nil {
			return err
		}
		fmt.Println(filepath.Join(filepath.Base(dist), product.name))
	}
	return nil
}

// pack makes what is published for one target.
func pack(t target) ([]file, error) {
	c, err := gather(t)
	if err != nil {
		return nil, err
	}
	archive, err := c.archive()
	if err != nil || t.goos != "linux" {
		return []file{archive}, err
	}
	deb, err := c.deb()
	return []file{archive, deb}, err
}
