package cluster

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/cluster/slurm"
)

func TestStatus(t *testing.T) {
	w, _ := openWork(t, t.TempDir(), func(w *Work) { w.Shards = 6 })
	writeFile(t, w.shardPath(1), "") // Slurm has forgotten tasks 1 and 2, of which only the first left a shard
	got := w.status(slurm.Queue{
		3: {State: slurm.Completed},
		4: {State: "TIMEOUT"},
		5: {State: "RUNNING"},
		6: {State: slurm.Pending, Reason: "Priority"},
	})
	if want := "2 of 6 shards done, 2 failed, 1 running, 1 waiting (Priority)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAwaitShards(t *testing.T) {
	w, _ := openWork(t, t.TempDir(), func(w *Work) { w.Shards = 4 })
	queue := slurm.Queue{1: {State: "TIMEOUT"}, 2: {State: slurm.Failed}}
	await := func() string { return fmt.Sprint(w.awaitShards(t.Context(), queue)) }
	t.Run("no folder", func(t *testing.T) { wantParts(t, await(), "is gone") })
	t.Run("failed tasks", func(t *testing.T) {
		writeFile(t, w.shardPath(3), "")
		writeFile(t, w.array.LogPath(1), "a\nb\nc\nd\ne\nf\ng\n")
		wantParts(t, await(), "no shard from 3 of 4 tasks (1-2,4)", "task 1 ended as TIMEOUT\n    b\n", "    g\n",
			"task 2 ended as FAILED, with no log", "task 4 was cancelled")
	})
	t.Run("every shard", func(t *testing.T) {
		for k := range w.Shards {
			writeFile(t, w.shardPath(k+1), "")
		}
		must(t, w.awaitShards(t.Context(), queue))
	})
}
