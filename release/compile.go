package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const mainPackage = "./cmd/kermack"

// A target is a GOOS and a GOARCH.
type target struct{ goos, goarch string }

// goCommand runs go in the checkout. It overrides the settings by which one
// maintainer's binary would differ from another's, or need a newer processor.
func (t target) goCommand(args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Dir = checkout
	command.Stderr = os.Stderr
	command.Env = append(os.Environ(), "GOOS="+t.goos, "GOARCH="+t.goarch, "GOAMD64=v1", "GOARM64=v8.0",
		"CGO_ENABLED=0", "GOWORK=off", "GOFLAGS=-trimpath -buildvcs=auto")
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}

func (t target) compile() (file, error) {
	binary := file{name: "kermack", executable: true}
	if t.goos == "windows" {
		binary.name += ".exe"
	}
	scratch, err := os.MkdirTemp("", "kermack")
	if err != nil {
		return binary, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	built := filepath.Join(scratch, binary.name)
	if _, err := t.goCommand("build", "-ldflags=-s -w", "-o", built, mainPackage); err != nil {
		return binary, err
	}
	binary.data, err = os.ReadFile(built)
	return binary, err
}
