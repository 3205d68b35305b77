package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ensemble is many stochastic runs of a model, beside a loop on GSL's generators.
func ensemble(method, model, step string, runs int) workload {
	runs = int(float64(runs) * *scale)
	return workload{method, runs, strings.Fields(fmt.Sprintf(
		"run bench/%s.epi --method %s %s --runs %d --measures --threads 1 --seed 1 --format csv", model, method, step, runs)), prepareEnsemble}
}

// prepareEnsemble holds the mean peaks to four standard errors of their difference.
func prepareEnsemble(b *bench, w workload) (peer []string, agreement string, err error) {
	peer = []string{"", strconv.Itoa(w.runs)}
	if peer[0], err = b.compile(w.name, "-lgsl", "-lgslcblas"); err != nil {
		return nil, "", err
	}
	theirs, err := numbers(peer, 0)
	if err != nil {
		return nil, "", err
	}
	ours, err := numbers(append([]string{b.kermack}, w.ours...), 2)
	if err != nil {
		return nil, "", err
	}
	const mean, sd = 0, 1
	apart := math.Abs(ours[mean][0]-theirs[mean][0]) / math.Hypot(ours[sd][0], theirs[sd][0]) * math.Sqrt(float64(w.runs))
	if !(apart <= 4) {
		return nil, "", fmt.Errorf("the mean peaks are %g and %g, %.1f standard errors apart", ours[mean][0], theirs[mean][0], apart)
	}
	return peer, fmt.Sprintf("mean peak %.0f, %.1f standard errors apart", ours[mean][0], apart), nil
}
