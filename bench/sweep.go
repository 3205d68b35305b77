package main

import (
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// sweep is a model's measures for many parameter sets, beside Boost.odeint.
func sweep(name string, runs int) workload {
	runs = int(float64(runs) * *scale)
	return workload{name, runs, strings.Fields(fmt.Sprintf(
		"sweep bench/%s.epi --vary beta --vary sigma --vary gamma --samples %d --rtol 1e-6 --atol 1e-6 --threads 1 --seed 1 --format csv",
		name, runs)), prepareSweep}
}

// prepareSweep gives the peer the very points that kermack draws, and compares every answer.
func prepareSweep(b *bench, w workload) (peer []string, agreement string, err error) {
	const tolerance = 1e-4
	ours, err := numbers(append([]string{b.kermack}, w.ours...), 1)
	if err != nil {
		return nil, "", err
	}
	var points []byte
	for _, row := range ours {
		for _, parameter := range row[:3] {
			points = binary.NativeEndian.AppendUint64(points, math.Float64bits(parameter))
		}
	}
	peer = []string{"", filepath.Join(b.folder, w.name+".points")}
	if err := os.WriteFile(peer[1], points, 0o600); err != nil {
		return nil, "", err
	}
	if peer[0], err = b.compile(w.name); err != nil {
		return nil, "", err
	}
	theirs, err := numbers(peer, 0)
	if err != nil {
		return nil, "", err
	}
	if len(ours) != w.runs || len(theirs) != w.runs {
		return nil, "", fmt.Errorf("%d and %d rows, for %d runs", len(ours), len(theirs), w.runs)
	}
	worst, peaks := 0.0, 0.0
	for i, row := range ours {
		for k, x := range row {
			worst = max(worst, math.Abs(x/theirs[i][k]-1))
		}
		peaks += row[3]
	}
	if !(worst <= tolerance) {
		return nil, "", fmt.Errorf("the answers differ by %.2g of their size", worst)
	}
	return peer, fmt.Sprintf("mean peak %.0f, all within %.0e", peaks/float64(w.runs), worst), nil
}

// numbers runs a command, and reads its CSV without the header and the first so many columns.
func numbers(command []string, skipped int) ([][]float64, error) {
	text, err := output(command[0], command[1:]...)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		return nil, fmt.Errorf("%s wrote no table: %w", command[0], err)
	}
	rows := make([][]float64, len(records)-1)
	for i, record := range records[1:] {
		for _, field := range record[skipped:] {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, err
			}
			rows[i] = append(rows[i], x)
		}
	}
	return rows, nil
}
