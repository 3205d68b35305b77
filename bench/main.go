// Command bench times kermack beside hand-written C++, and prints the ratios.
// Run it from the root of the repository: go run ./bench
//
// It needs g++, Boost and GSL (Debian: g++ libboost-dev libgsl-dev), and installs nothing.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/kermack/kermack/internal/simd"
	"github.com/kermack/kermack/internal/table"
)

var (
	rounds = flag.Int("rounds", 5, "the number of alternating rounds, of which the best counts")
	scale  = flag.Float64("scale", 1, "a factor on the number of runs")
	only   = flag.String("only", "", "run only the workloads whose names contain this")
)

// A workload is a job that both sides do, on one thread, as a whole process.
type workload struct {
	name string
	runs int
	ours []string
	// prepare compares the answers, and returns the arguments of the peer and a word on their agreement.
	prepare func(b *bench, w workload) (peer []string, agreement string, err error)
}

type bench struct {
	folder, kermack string
	set             string // of vector instructions
}

func main() {
	flag.Parse()
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	set, err := simd.Chosen()
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "kermack-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	b := &bench{folder, filepath.Join(folder, "kermack"), set.Name}
	if _, err := output("go", "build", "-o", b.kermack, "./cmd/kermack"); err != nil {
		return err
	}
	rows := [][]string{{"workload", "agreement", "runs", "peer µs", "kermack µs", "ratio"}}
	for _, w := range []workload{
		sweep("town", 800_000), sweep("ages", 120_000),
		ensemble("binomial", "ages", "--step 0.25", 1000), ensemble("gillespie", "town", "", 1000),
	} {
		if strings.Contains(w.name, *only) {
			row, err := b.measure(w)
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			rows = append(rows, row)
		}
	}
	fmt.Printf("%s, %s; peers built with g++ %s\n\n%s", processor(), b.set, strings.Join(b.flags(), " "), table.Align(rows, 2))
	return nil
}

func (b *bench) measure(w workload) ([]string, error) {
	peer, agreement, err := w.prepare(b, w)
	if err != nil {
		return nil, err
	}
	best := [2]float64{math.Inf(1), math.Inf(1)}
	for range *rounds {
		for side, args := range [][]string{peer, append([]string{b.kermack}, w.ours...)} {
			command, began := exec.Command(args[0], args[1:]...), time.Now()
			command.Env = append(os.Environ(), "GOMAXPROCS=1") // so that not even the collector has a second core
			if err := command.Run(); err != nil {
				return nil, err
			}
			best[side] = min(best[side], time.Since(began).Seconds()*1e6/float64(w.runs))
		}
	}
	return []string{w.name, agreement, table.Round(float64(w.runs)), fmt.Sprintf("%.1f", best[0]), fmt.Sprintf("%.1f", best[1]), fmt.Sprintf("%.2f", best[0]/best[1])}, nil
}

// flags holds the peers to AVX2 where kermack is held to it.
func (b *bench) flags() []string {
	if b.set == "avx2" {
		return []string{"-O3", "-march=native", "-mno-avx512f"}
	}
	return []string{"-O3", "-march=native"}
}

func (b *bench) compile(name string, libraries ...string) (string, error) {
	binary := filepath.Join(b.folder, name)
	args := append(b.flags(), "-std=c++17", "-o", binary, filepath.Join("bench", "peers", name+".cpp"))
	_, err := output("g++", append(args, libraries...)...)
	return binary, err
}

func output(name string, args ...string) (string, error) {
	var complaint strings.Builder
	command := exec.Command(name, args...)
	command.Stderr = &complaint
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", name, err, complaint.String())
	}
	return string(out), nil
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // other systems go unnamed
	fields := map[string]string{}
	for line := range strings.Lines(string(info)) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	if fields["model name"] == "" {
		return "an unknown processor"
	}
	return fmt.Sprintf("%s (family %s, model %s)", fields["model name"], fields["cpu family"], fields["model"])
}
