package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// oneCore leaves not even Go's collector or a BLAS a second core.
var oneCore = []string{"GOMAXPROCS=1", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"}

// A process is a command to be timed.
type process struct {
	args, env []string
	// A script times its own work and ends its standard error with the
	// seconds, so that its interpreter's start and Numba's compiling are left out.
	isScript bool
}

func command(args ...string) process { return process{args: args} }

func script(args ...string) process {
	return process{args, slices.Concat(oneCore, []string{"PYTHONDONTWRITEBYTECODE=1"}), true}
}

// kermack is a command of kermack on one core. The paths, which may hold spaces, go after the words.
func (b *bench) kermack(words string, paths ...string) process {
	return process{args: slices.Concat([]string{b.path("kermack")}, strings.Fields(words), paths), env: oneCore}
}

// with adds arguments.
func (p process) with(args ...string) process {
	p.args = slices.Concat(p.args, args)
	return p
}

// execute gives the seconds that the process took.
func (p process) execute(out io.Writer) (float64, error) {
	var stderr strings.Builder
	child := exec.Command(p.args[0], p.args[1:]...)
	child.Env = append(os.Environ(), p.env...)
	child.Stdout = out
	child.Stderr = &stderr
	start := time.Now()
	if err := child.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w\n%s", strings.Join(p.args, " "), err, stderr.String())
	}
	if p.isScript {
		text := strings.TrimSpace(stderr.String())
		return strconv.ParseFloat(text[strings.LastIndex(text, "\n")+1:], 64)
	}
	return time.Since(start).Seconds(), nil
}

// run gives what the process writes.
func (p process) run() ([]byte, error) {
	var out bytes.Buffer
	_, err := p.execute(&out)
	return out.Bytes(), err
}

// runForTable gives the last so many columns of the table that the process writes.
func (p process) runForTable(columns int) ([][]float64, error) {
	text, err := p.run()
	if err != nil {
		return nil, err
	}
	return parseTable(text, columns)
}

// parseTable reads the last so many columns of CSV, below its header.
func parseTable(text []byte, columns int) ([][]float64, error) {
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(records) < 2 || len(records[0]) < columns {
		return nil, fmt.Errorf("%.80q is no table of %d columns", text, columns)
	}
	rows := make([][]float64, len(records)-1)
	for i, record := range records[1:] {
		for _, field := range record[len(record)-columns:] {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, err
			}
			rows[i] = append(rows[i], x)
		}
	}
	return rows, nil
}

// bestTimes runs the processes in turn, so that all meet the same noise, and gives the least seconds of each.
func bestTimes(rounds int, processes ...process) ([]float64, error) {
	best := slices.Repeat([]float64{math.Inf(1)}, len(processes))
	for range rounds {
		for i, p := range processes {
			seconds, err := p.execute(nil)
			if err != nil {
				return nil, err
			}
			best[i] = min(best[i], seconds)
		}
	}
	return best, nil
}
