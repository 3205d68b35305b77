package main

import (
	"fmt"
	"strconv"
)

// An ensemble is many stochastic runs of a model, beside a loop on GSL's generators.
type ensemble struct {
	method, model, step string
	runs                int
	peer                string
	peerRuns            int
	target              target
}

var (
	binomial = ensemble{
		method: "binomial", model: "ages", step: "--step 0.25", runs: 2048,
		peer: "a loop on GSL's binomial sampler", peerRuns: 600, target: target{min: 2},
	}
	gillespie = ensemble{
		method: "gillespie", model: "town", runs: 2048,
		peer: "the direct method on GSL's `taus2`", peerRuns: 800, target: target{min: 1.5},
	}
)

func (e ensemble) measure(b *bench) error {
	if !b.hasTools(e.peer, "g++", "libgsl-dev") {
		return nil
	}
	loop, err := b.compile(e.method, "-lgsl", "-lgslcblas")
	if err != nil {
		return err
	}
	runs := scaled(e.runs)
	peerRuns := scaled(e.peerRuns)
	theirs := contender{loop.with(strconv.Itoa(peerRuns)), float64(peerRuns)}
	ours := contender{b.kermack(fmt.Sprintf("run bench/%s.epi --method %s %s --runs %d --measures --threads 1 --seed 1 --format csv",
		e.model, e.method, e.step, runs)), float64(runs)}
	ourPeak, err := meanPeak(ours, measures)
	if err != nil {
		return err
	}
	theirPeak, err := meanPeak(theirs, 1)
	if err != nil {
		return err
	}
	distance, err := zScore(ourPeak, theirPeak)
	if err != nil {
		return err
	}
	agreement := fmt.Sprintf("mean peaks %.1f standard errors apart", distance)
	p := peer{contender: theirs, name: e.peer, agreement: agreement, target: e.target}
	return b.timeAgainstPeers(fmt.Sprintf("a %s run of `%s`", e.method, e.model), ours, p)
}

// meanPeak reads a table of so many measures, the peak first, whose first rows are the mean and the sd.
func meanPeak(s contender, columns int) (estimate, error) {
	rows, err := s.runForTable(columns)
	if err != nil {
		return estimate{}, err
	}
	return estimate{rows[0][0], rows[1][0], s.work}, nil
}
