package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/load"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in\n%s", part, text)
		}
	}
}

// openWork opens a job of three shards whose result is in folder, after change has altered it. It also returns what the user is told.
func openWork(t *testing.T, folder string, change func(*Work)) (*Work, *strings.Builder) {
	t.Helper()
	var log strings.Builder
	w := &Work{
		Job:      shard.Job{Command: "run", Flags: []string{"--runs=30"}},
		Model:    "my model.epi",
		Snapshot: &load.Snapshot{},
		Shards:   3,
		Logf:     func(format string, args ...any) { fmt.Fprintf(&log, format+"\n", args...) },
	}
	if change != nil {
		change(w)
	}
	must(t, w.Open(filepath.Join(folder, "runs.csv")))
	return w, &log
}

func withSeed(seed uint64, drawn bool) func(*Work) {
	return func(w *Work) {
		w.Seed = &seed
		w.SeedDrawn = drawn
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// writeShard puts a complete shard with no rows where task k would.
func writeShard(t *testing.T, w *Work, k int, part shard.Part) {
	t.Helper()
	var text strings.Builder
	label := &shard.Label{}
	label.Part = part
	writer, err := shard.NewWriter(&text, table.Numbers("x"), label)
	must(t, err)
	must(t, writer.Close())
	writeFile(t, w.shardPath(k), text.String())
}

func TestOpenGivesEachJobItsFolder(t *testing.T) {
	folder := t.TempDir()
	first, _ := openWork(t, folder, nil)
	for _, c := range []struct {
		name   string
		change func(*Work)
		same   bool
	}{
		{"nothing", nil, true},
		{"sbatch options", func(w *Work) { w.SbatchOptions = []string{"--mem=1G"} }, true},
		{"model", func(w *Work) { w.Model = "sir" }, false},
		{"inputs", func(w *Work) { w.Job.Inputs = "edited" }, false},
		{"flags", func(w *Work) { w.Job.Flags = nil }, false},
		{"shards", func(w *Work) { w.Shards = 4 }, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			w, _ := openWork(t, folder, c.change)
			if (w.array.Folder == first.array.Folder) != c.same || (w.array.Name == first.array.Name) != c.same {
				t.Errorf("got %+v, after %+v", w.array, first.array)
			}
		})
	}
	if entries, err := os.ReadDir(folder); len(entries) > 0 || err != nil {
		t.Errorf("Open wrote %v, %v", entries, err)
	}
}

func TestOpenResumesWithTheSavedSeed(t *testing.T) {
	folder := t.TempDir()
	first, _ := openWork(t, folder, withSeed(7, true))
	must(t, first.prepare())
	for _, c := range []struct {
		name     string
		change   func(*Work)
		wantSeed uint64
		resumes  bool
	}{
		{"another is drawn", withSeed(8, true), 7, true},
		{"the same is given", withSeed(7, false), 7, true},
		{"another is given", withSeed(8, false), 8, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			w, log := openWork(t, folder, c.change)
			if *w.Seed != c.wantSeed || (w.array.Folder == first.array.Folder) != c.resumes {
				t.Errorf("got seed %d in %s", *w.Seed, w.array.Folder)
			}
			if noted := strings.Contains(log.String(), "scancel --name="+first.array.Name); noted == c.resumes {
				t.Errorf("only a folder that is not used needs a note; got %q", log)
			}
		})
	}
}

func TestScriptRunsTheMissingShards(t *testing.T) {
	w, log := openWork(t, t.TempDir(), withSeed(7, false))
	wantParts(t, w.Script(t.Context()), "--array=1-3\n", "exec ./kermack run --snapshot=inputs --runs=30 --seed=7 ",
		`--shard="$SLURM_ARRAY_TASK_ID/3"`, "-- 'my model.epi'\n")

	writeFile(t, w.shardPath(1), "x\n") // cut short
	writeShard(t, w, 2, shard.Part{K: 2, N: 3})
	writeShard(t, w, 3, shard.Part{K: 3, N: 4}) // of another job
	wantParts(t, w.Script(t.Context()), "--array=1,3\n")
	wantParts(t, log.String(), "holds 1 of the 3 shards")

	writeShard(t, w, 1, shard.Part{K: 1, N: 3})
	writeShard(t, w, 3, shard.Part{K: 3, N: 3})
	if script := w.Script(t.Context()); script != "" {
		t.Errorf("with every shard complete, got\n%s", script)
	}
}
