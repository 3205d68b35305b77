package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// hasTools reports whether the tools of these Debian packages work, however they
// were installed. If not, it notes how to get what it takes to measure what.
func (b *bench) hasTools(what string, packages ...string) bool {
	header := func(name string) process { return command("g++", "-E", "-x", "c++", "-include", name, os.DevNull) }
	module := func(name string) process { return command(*python, "-c", "import "+name) }
	probes := map[string]process{
		"gcc":            command("gcc", "--version"),
		"g++":            command("g++", "--version"),
		"libboost-dev":   header("boost/version.hpp"),
		"libgsl-dev":     header("gsl/gsl_rng.h"),
		"r-cran-desolve": command("Rscript", "-e", "library(deSolve)"),
		"python3-scipy":  module("scipy"),
		"python3-numba":  module("numba"),
		"python3-emcee":  module("emcee"),
		"time":           command("time", "-f", "%M", "true"),
	}
	var missing []string
	for _, name := range packages {
		if _, err := probes[name].run(); err != nil {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		b.report.note(fmt.Sprintf("Skipped %s: `sudo apt install %s`", what, strings.Join(missing, " ")))
	}
	return missing == nil
}

// flags builds the peers as a modeller would, and holds them to AVX2 where kermack is held to it.
func (b *bench) flags() []string {
	flags := append([]string{"-O3", "-march=native", "-fopenmp-simd"}, strings.Fields(*cflags)...)
	if b.simdSet == "avx2" {
		return append(flags, "-mno-avx512f")
	}
	return flags
}

// compile builds the C++ peer of that name.
func (b *bench) compile(name string, libraries ...string) (process, error) {
	_, err := command("g++", "-std=c++17", "-o", b.path(name), source(name+".cpp")).with(slices.Concat(b.flags(), libraries)...).run()
	return command(b.path(name)), err
}

func source(name string) string { return filepath.Join("bench", "peers", name) }

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // other systems go unnamed
	fields := map[string]string{}
	for line := range strings.Lines(string(info)) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	if fields["model name"] == "" {
		return "An unknown processor"
	}
	return fmt.Sprintf("%s (family %s, model %s)", fields["model name"], fields["cpu family"], fields["model"])
}
