//go:build linux

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const slurmModel = `title "It's $HOME"
group age = [young, "65 +"]
param pop[age] = read("../data/pop.csv")
param beta = 0.3 in [0.2, 0.5]
state S[age] = pop - 5, I[age] = 5, R[age]
infect infection: S -> I = beta * S * sum(I) / sum(pop)
flow recovery: I -> R = I / 7
time 0 to 200
measure highest = peak(sum(I))
`

// A site is a user's folder on the test cluster, with a name that a careless script would trip on.
type site struct {
	*testing.T
	folder string
}

func newSite(t *testing.T, name string) site {
	if os.Getenv("KERMACK_TEST_SLURM") == "" { // and never the machine's own, which may be a real cluster
		t.Skip("this needs a Slurm of its own: .ci/slurm go test ./internal/ui/cli -run Slurm")
	}
	t.Parallel()
	s := site{t, filepath.Join(t.TempDir(), name)}
	s.write("models/my town.epi", slurmModel)
	s.write("data/pop.csv", "age,people\nyoung,8000\n65 +,2000\n")
	return s
}

func (s site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s site) write(name, text string) {
	path := filepath.Join(s.folder, name)
	s.must(os.MkdirAll(filepath.Dir(path), 0o777))
	s.must(os.WriteFile(path, []byte(text), 0o666))
}

type process struct {
	*exec.Cmd
	said *bytes.Buffer
}

func (s site) start(name string, args ...string) process {
	p := process{exec.CommandContext(s.Context(), name, args...), new(bytes.Buffer)}
	p.Dir, p.Stdout, p.Stderr = s.folder, p.said, p.said
	p.Env = append(p.Environ(), "SLURM_CONF="+os.Getenv("KERMACK_TEST_SLURM"))
	if name == "kermack" { // defaults that must not hide its tasks from it
		p.Env = append(p.Env, "SQUEUE_PARTITION=other", "SCANCEL_PARTITION=other", "SBATCH_JOB_NAME=other")
	}
	s.must(p.Start())
	return p
}

// finish waits for an exit code, and for some words to have been said.
func (s site) finish(p process, code int, words ...string) string {
	s.Helper()
	_ = p.Wait()
	if p.ProcessState.ExitCode() != code || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(p.said.String(), w) }) {
		s.Fatalf("%q: want exit %d and %q, got %v and\n%s", p.Args, code, words, p.ProcessState, p.said)
	}
	return p.said.String()
}

func (s site) run(name string, args ...string) string {
	s.Helper()
	return s.finish(s.start(name, args...), 0)
}

// tasks lists those of the site that are in some states, as JOB_K.
func (s site) tasks(states string) (ids []string) {
	for line := range strings.Lines(s.run("squeue", "--all", "--array", "--noheader", "--states="+states, "--format=%i|%Z")) {
		if id, folder, _ := strings.Cut(line, "|"); strings.HasPrefix(folder, s.folder) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (s site) await(count int, states string) []string {
	s.Helper()
	for range 1200 {
		if ids := s.tasks(states); len(ids) == count {
			return ids
		}
		time.Sleep(100 * time.Millisecond)
	}
	s.Fatalf("there were never %d tasks %s", count, states)
	return nil
}

func (s site) work() []string {
	entries, err := os.ReadDir(s.folder)
	s.must(err)
	var folders []string
	for _, e := range entries {
		if strings.Contains(e.Name(), ".slurm-") {
			folders = append(folders, filepath.Join(s.folder, e.Name()))
		}
	}
	return folders
}

func (s site) same(a, b string) {
	s.Helper()
	s.run("cmp", a, b)
}

func sweepWith(more ...string) []string {
	return append([]string{"sweep", "models/my town.epi", "--vary", "beta", "--vary", `pop["65 +"]=1000:3000`, "--samples", "5000"}, more...)
}

func TestSlurmRunsOnlyWhatWasKilled(t *testing.T) {
	s := newSite(t, `it's "100%a" \ $(touch x)`)
	command := sweepWith("--slurm", "4", "--out", "all.csv", "--out", "all.parquet", "--sbatch", "time=5", "--sbatch", "--partition=hidden")
	first := s.start("kermack", append(command, "--sbatch", "hold", "--sbatch", `comment=a "b" #c`)...)
	job, _, _ := strings.Cut(s.await(4, "PENDING")[0], "_")
	s.finish(s.start("scontrol", "show", "job", job), 0, `Comment=a "b" #c`, "TimeLimit=00:05:00", "Partition=hidden")

	// Edits while the tasks wait change nothing. Task 3 waits for ever on a pipe, and so is sure to be killed while it runs.
	s.write("models/my town.epi", "broken")
	s.write("data/pop.csv", "age,people\nyoung,10\n65 +,10\n")
	pipe := filepath.Join(s.work()[0], "3.csv")
	s.must(syscall.Mkfifo(pipe, 0o666))
	s.run("scontrol", "release", job)
	s.await(3, "COMPLETED")
	s.await(1, "RUNNING")
	s.run("scancel", "--signal=KILL", "--batch", job+"_3")
	said := s.finish(first, 1, "no shard from 1 of 4 tasks (3)")
	seed := strings.Fields(said)[1]

	s.write("models/my town.epi", slurmModel)
	s.finish(s.start("kermack", append(command, "--dry-run")...), 0, "holds unfinished work with another model, data")
	s.write("data/pop.csv", "age,people\nyoung,8000\n65 +,2000\n")
	s.finish(s.start("kermack", append(command, "--dry-run", "--seed", seed, "--sbatch", "array=%2")...), 0, "#SBATCH --array=3%2\n")
	s.finish(s.start("kermack", append(command, "--dry-run", "--seed", seed+"1")...), 0, "#SBATCH --array=1-4\n")
	s.finish(s.start("kermack", command...), 0, "seed "+seed, "3 are done", "submitted --array=3 ", "5,000 rows")
	s.run("kermack", sweepWith("--seed", seed, "--out", "one.csv", "--out", "one.parquet")...)
	s.same("one.csv", "all.csv")
	s.same("one.parquet", "all.parquet")
	if left := s.work(); left != nil {
		t.Errorf("%q was left", left)
	}
}

func TestSlurmIsCancelledByCtrlC(t *testing.T) {
	s := newSite(t, "plain")
	p := s.start("kermack", sweepWith("--slurm", "3", "--out", "all.csv", "--sbatch", "hold", "--sbatch", "quiet")...)
	s.await(3, "PENDING")
	s.must(p.Process.Signal(os.Interrupt))
	s.finish(p, 1, "the tasks are cancelled")
	if left := s.tasks("PENDING,RUNNING"); left != nil {
		t.Errorf("%q are still queued", left)
	}
}

func TestSlurmIsFollowedAgainAfterALostConnection(t *testing.T) {
	s := newSite(t, "plain")
	runs := []string{"run", "models/my town.epi", "--method", "binomial", "--runs", "30", "--each", "--seed", "5"}
	command := append(slices.Clone(runs), "--slurm", "2", "--threads", "2", "--out", "all.csv", "--sbatch", "hold", "--sbatch", "array=%1")
	p := s.start("kermack", command...)
	job, _, _ := strings.Cut(s.await(2, "PENDING")[0], "_")
	s.must(p.Process.Signal(syscall.SIGHUP))
	s.finish(p, -1)
	p = s.start("kermack", command...)
	s.run("scontrol", "release", job)
	if said := s.finish(p, 0, "taking up the work"); strings.Contains(said, "submitted") {
		t.Errorf("it submitted again:\n%s", said)
	}
	s.run("kermack", append(runs, "--out", "one.csv")...)
	s.same("one.csv", "all.csv")
}

func TestSlurmTellsWhyNot(t *testing.T) {
	s := newSite(t, "plain")
	s.finish(s.start("kermack", sweepWith("--slurm", "1001", "--out", "all.csv")...), 1, "at most 1000 tasks")
	s.finish(s.start("kermack", sweepWith("--slurm", "2", "--out", "all.csv", "--sbatch", "partition=none")...), 1, "invalid partition")
	if left := s.work(); left != nil {
		t.Errorf("%q was left", left)
	}
	s.finish(s.start("kermack", "run", "models/my town.epi", "--set", "beta=-1", "--method", "binomial", "--step", "1", "--each", "--slurm", "1", "--out", "all.csv"),
		1, "task 1 ended as FAILED", "infection[young] is negative")
}
