package main

import (
	"fmt"
	"math"
	"os"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/mcmc"
)

// posterior is the time for an effective sample of the boarding school's parameters, beside emcee.
func posterior(b *bench) error {
	if !b.hasTools("emcee", "python3-emcee", "python3-numba", "python3-scipy") {
		return nil
	}
	const minSamples, maxSamples, minSteps = 1000, 100_000, 100
	fit := b.kermack(fmt.Sprint("fit boarding_school boarding_school.csv --by mcmc --threads 1 --seed 1 --ess ",
		min(max(scaled(maxSamples), minSamples), maxSamples)))
	if _, err := fit.with("--draws", b.path("draws.csv")).run(); err != nil {
		return err
	}
	draws, err := os.ReadFile(b.path("draws.csv"))
	if err != nil {
		return err
	}
	ours, err := summarise(draws)
	if err != nil {
		return err
	}
	steps := 2 * max(scaled(200), minSteps/2) // even, for the split chains
	var peers []peer
	for _, move := range []struct {
		way, name string
		longer    int // a factor on the steps: the ESS comes out too low unless a chain is many autocorrelation times long
	}{
		{"stretch", "emcee's default `StretchMove` over Numba", 15},
		{"kde", "emcee's `KDEMove` over Numba", 2},
		{"student", "emcee with a fitted t proposal, over Numba", 4},
	} {
		emcee := script(*python, source("school.py"), "examples/boarding_school.csv", move.way, strconv.Itoa(move.longer*steps))
		p, err := samplerPeer(move.name, emcee, ours)
		if err != nil {
			return fmt.Errorf("%s: %w", move.name, err)
		}
		peers = append(peers, p)
	}
	b.report.note("Effective samples are the least bulk ESS of the parameters, by one estimator. Both sides' times include the search for the mode and the warm-up.")
	return b.timeAgainstPeers("an effective sample of `boarding_school`", contender{fit, minESS(ours)}, peers...)
}

// samplerPeer compares the posterior means. Its seed is fixed, so every round draws what is compared here.
func samplerPeer(name string, p process, ours []estimate) (peer, error) {
	draws, err := p.run()
	if err != nil {
		return peer{}, err
	}
	theirs, err := summarise(draws)
	if err != nil {
		return peer{}, err
	}
	worst := 0.0
	for k := range ours {
		distance, err := zScore(ours[k], theirs[k])
		if err != nil {
			return peer{}, err
		}
		worst = max(worst, distance)
	}
	agreement := fmt.Sprintf("means within %.1f standard errors", worst)
	return peer{contender: contender{p, minESS(theirs)}, name: name, agreement: agreement, target: target{min: 10}}, nil
}

// summarise reads draws as --draws writes them, chain after chain, and gives an estimate of each parameter.
func summarise(draws []byte) ([]estimate, error) {
	const counters = 3 // .chain, .iteration and .draw
	rows, err := parseTable(draws, counters+parameters)
	if err != nil {
		return nil, err
	}
	chains := int(rows[len(rows)-1][0])
	estimates := make([]estimate, parameters)
	for k := range estimates {
		column := mcmc.Column(rows, counters+k)
		e := &estimates[k]
		e.mean, e.sd = stat.MeanStdDev(column, nil)
		_, e.size = mcmc.Diagnose(column, chains)
	}
	return estimates, nil
}

func minESS(estimates []estimate) float64 {
	lowest := math.Inf(1)
	for _, e := range estimates {
		lowest = min(lowest, e.size)
	}
	return lowest
}
