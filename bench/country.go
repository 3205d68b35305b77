package main

import (
	"errors"
	"os"
	"strings"

	"gonum.org/v1/gonum/floats"
)

const strata = 10

// country is one run of a large model: beside odeint, beside its own compiling, and beside one of 10 times the states.
func country(b *bench) error {
	if err := writeCountries(b); err != nil {
		return err
	}
	const run = "run --measures --rtol 1e-6 --atol 1e-6 --threads 1 --format csv"
	whole := b.kermack(run, b.path("country.epi"))
	larger := b.kermack(run, b.path("strata.epi"))
	ours, err := whole.runForTable(measures)
	if err != nil {
		return err
	}
	if b.hasTools("Boost.odeint", "g++", "libboost-dev") {
		if err := countryOdeint(b, whole, ours); err != nil {
			return err
		}
	}

	tenfold, err := larger.runForTable(measures)
	if err != nil {
		return err
	}
	floats.Scale(1.0/strata, tenfold[0])
	if _, err := checkAgreement(ours, tenfold); err != nil {
		return err
	}
	const oneStep = "--to=1e-6"
	seconds, err := bestTimes(shortRoundsFactor**rounds, b.kermack("--version"), whole.with(oneStep), whole, larger.with(oneStep), larger)
	if err != nil {
		return err
	}
	compiling := seconds[1] - seconds[0]
	running := seconds[2] - seconds[1]
	largerRunning := seconds[4] - seconds[3]
	b.report.ratio("the country's compiling over its running", compiling, running, target{max: 0.1})
	b.report.ratio("10 times its states over the country, whole", seconds[4], seconds[2], target{max: 12})
	b.report.ratio("10 times its states over the country, running alone", largerRunning, running, target{max: 12})
	b.report.note("The country's compiling is a run of one step less `--version`, and so includes reading its three files; its running is the rest of a whole run.")
	return nil
}

// shortRoundsFactor is the factor on the rounds of a process that takes only a fraction of a second.
const shortRoundsFactor = 3

func countryOdeint(b *bench, whole process, ours [][]float64) error {
	binary, err := b.compile("country")
	if err != nil {
		return err
	}
	odeintRun := binary.with(b.folder)
	theirs, err := odeintRun.runForTable(measures)
	if err != nil {
		return err
	}
	agreement, err := checkAgreement(ours, theirs)
	if err != nil {
		return err
	}
	p := peer{contender: contender{odeintRun, 1}, name: "Boost.odeint", agreement: agreement, target: target{min: 1}}
	return b.timeAgainstPeers("the country, files read", contender{whole, 1}, p)
}

// writeCountries writes the model, its files, and the model with a third group. Each stratum is
// the whole country again, so that the steps are the same, each has 10 times the work, and the answer is known.
func writeCountries(b *bench) error {
	model, err := os.ReadFile("bench/country.epi")
	if err != nil {
		return err
	}
	larger := strings.NewReplacer("S[", "S[stratum, ", "E[", "E[stratum, ", "I[", "I[stratum, ", "R[", "R[stratum, ").Replace(string(model)) +
		"group stratum = [s0, s1, s2, s3, s4, s5, s6, s7, s8, s9]\n"
	return errors.Join(
		os.WriteFile(b.path("country.epi"), model, 0o600),
		os.WriteFile(b.path("strata.epi"), []byte(larger), 0o600),
		writeGeography(b.folder),
	)
}
