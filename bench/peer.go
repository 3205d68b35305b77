package main

import (
	"fmt"
	"math"
	"slices"
)

// A contender is a process, and the work that it does: so many runs or effective samples.
type contender struct {
	process
	work float64
}

// A peer is a contender whose answers have been found to agree with kermack's.
type peer struct {
	contender       contender
	name, agreement string
	target          target // for its time over kermack's
}

// timeAgainstPeers times kermack and its peers in the same rounds, and reports a row for each peer.
func (b *bench) timeAgainstPeers(workload string, ours contender, peers ...peer) error {
	if len(peers) == 0 {
		return nil
	}
	processes := []process{ours.process}
	for _, p := range peers {
		processes = append(processes, p.contender.process)
	}
	seconds, err := bestTimes(*rounds, processes...)
	if err != nil {
		return err
	}
	for i, p := range peers {
		b.report.compare(workload, p, seconds[i+1]/p.contender.work, seconds[0]/ours.work)
	}
	if slices.ContainsFunc(processes, func(p process) bool { return p.isScript }) {
		b.report.note("The times of R and Python leave out their start-up, imports and output, and all compiling, Numba's too. kermack's are whole processes.")
	}
	return nil
}

// checkAgreement returns an error unless two tables agree to a relative tolerance, and says how near they are.
func checkAgreement(ours, theirs [][]float64) (string, error) {
	const tolerance = 1e-4
	if len(ours) != len(theirs) {
		return "", fmt.Errorf("the answers have %d rows and %d", len(ours), len(theirs))
	}
	worst := 0.0
	for i, row := range ours {
		for k, x := range row {
			worst = max(worst, math.Abs(x/theirs[i][k]-1))
		}
	}
	if !(worst <= tolerance) {
		return "", fmt.Errorf("the answers differ by %.2g of their size", worst)
	}
	return fmt.Sprintf("all within %.1e", worst), nil
}

// An estimate is the mean of a sample, with the sample's sd and its effective size.
type estimate struct{ mean, sd, size float64 }

// zScore returns the distance between two means in standard errors, and an error if it is over four.
func zScore(ours, theirs estimate) (float64, error) {
	distance := math.Abs(ours.mean-theirs.mean) / math.Sqrt(ours.sd*ours.sd/ours.size+theirs.sd*theirs.sd/theirs.size)
	if !(distance <= 4) {
		return 0, fmt.Errorf("the means are %g and %g, %.1f standard errors apart", ours.mean, theirs.mean, distance)
	}
	return distance, nil
}
