package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
)

// A sweep is a model's measures for many parameter sets.
type sweep struct {
	model string
	runs  int
	peers []peerSpec
}

// A peerSpec says how to build a peer that solves the first so many of a sweep's points, which it reads from a file.
type peerSpec struct {
	name     string
	runs     int
	minRatio map[string]float64 // the ratio to reach with each set of instructions
	packages []string
	build    func(b *bench, model, points string) (process, error)
}

var (
	townSweep = sweep{model: "town", runs: 800_000, peers: []peerSpec{
		odeint(100_000),
		{name: "deSolve's `lsoda`, the model in R", runs: 500, packages: []string{"r-cran-desolve"}, build: deSolveInR},
		{name: "deSolve's `rk45dp7`, the model in C", runs: 5000, packages: []string{"r-cran-desolve", "gcc"}, build: deSolveInC},
		{name: "SciPy's `odeint`, a run at a time", runs: 2500, packages: []string{"python3-scipy"}, build: sciPy("each")},
		{name: "SciPy's `RK45`, batches in NumPy", runs: 40_000, packages: []string{"python3-scipy"}, build: sciPy("batches")},
	}}
	agesSweep = sweep{model: "ages", runs: 120_000, peers: []peerSpec{odeint(40_000)}}
)

func odeint(runs int) peerSpec {
	return peerSpec{
		name:     "Boost.odeint",
		runs:     runs,
		minRatio: map[string]float64{"avx2": 2.5, "avx512": 4},
		packages: []string{"g++", "libboost-dev"},
		build: func(b *bench, model, points string) (process, error) {
			binary, err := b.compile(model)
			return binary.with(points), err
		},
	}
}

func deSolveInR(_ *bench, model, points string) (process, error) {
	return script("Rscript", source(model+".R"), points), nil
}

func deSolveInC(b *bench, model, points string) (process, error) {
	library := b.path(model + ".so")
	_, err := command("gcc", "-shared", "-fPIC", "-o", library, source(model+".c")).with(b.flags()...).run()
	return script("Rscript", source(model+".R"), points, library), err
}

func sciPy(mode string) func(*bench, string, string) (process, error) {
	return func(_ *bench, model, points string) (process, error) {
		return script(*python, source(model+".py"), points, mode), nil
	}
}

func (s sweep) command(b *bench, runs, threads int) process {
	p := b.kermack(fmt.Sprintf("sweep bench/%s.epi --vary beta --vary sigma --vary gamma --samples %d "+
		"--rtol 1e-6 --atol 1e-6 --threads %d --seed 1 --format csv", s.model, runs, threads))
	p.env = []string{fmt.Sprint("GOMAXPROCS=", threads)}
	return p
}

// A row of answers has the parameters, then the measures.
const parameters, measures = 3, 2

func (s sweep) measure(b *bench) error {
	ours := s.command(b, scaled(s.runs), 1)
	answers, err := ours.runForTable(parameters + measures)
	if err != nil {
		return err
	}
	if len(answers) != scaled(s.runs) {
		return fmt.Errorf("%d rows, for %d runs", len(answers), scaled(s.runs))
	}
	var peers []peer
	for _, r := range s.peers {
		if b.hasTools(r.name, r.packages...) {
			p, err := r.prepare(b, s.model, answers[:scaled(r.runs)])
			if err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
			peers = append(peers, p)
		}
	}
	return b.timeAgainstPeers(fmt.Sprintf("a run of `%s`", s.model), contender{ours, float64(len(answers))}, peers...)
}

// prepare gives the peer the very points that kermack drew, and compares every answer.
func (r peerSpec) prepare(b *bench, model string, ours [][]float64) (peer, error) {
	var points []byte
	for _, row := range ours {
		for _, parameter := range row[:parameters] {
			points = binary.NativeEndian.AppendUint64(points, math.Float64bits(parameter))
		}
	}
	path := b.path(fmt.Sprintf("%s-%d.points", model, len(ours)))
	if err := os.WriteFile(path, points, 0o600); err != nil {
		return peer{}, err
	}
	p, err := r.build(b, model, path)
	if err != nil {
		return peer{}, err
	}
	theirs, err := p.runForTable(parameters + measures)
	if err != nil {
		return peer{}, err
	}
	agreement, err := checkAgreement(ours, theirs)
	return peer{
		contender: contender{p, float64(len(ours))},
		name:      r.name,
		agreement: agreement,
		target:    target{min: r.minRatio[b.simdSet]},
	}, err
}
