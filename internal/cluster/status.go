package cluster

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/kermack/kermack/internal/cluster/slurm"
	"github.com/kermack/kermack/internal/text/human"
)

func (w *Work) exists(k int) bool {
	info, err := os.Stat(w.shard(k))
	return err == nil && info.Mode().IsRegular()
}

// status counts the shards in each state.
func (w *Work) status(queue slurm.Queue) string {
	var done, running, waiting, failed int
	reason := ""
	for k := 1; k <= w.Shards; k++ {
		switch task := queue[k]; {
		case task.State == slurm.Pending:
			waiting++
			if task.Reason != "None" {
				reason = " (" + task.Reason + ")"
			}
		case !task.HasEnded():
			running++
		case task.State == slurm.Completed || w.exists(k):
			done++
		default:
			failed++
		}
	}
	text := fmt.Sprintf("%d of %d shards done", done, w.Shards)
	for _, part := range []struct {
		count int
		state string
	}{{failed, "failed"}, {running, "running"}, {waiting, "waiting" + reason}} {
		if part.count > 0 {
			text += fmt.Sprintf(", %d %s", part.count, part.state)
		}
	}
	return text
}

// collect makes sure that the tasks, which have ended, have left their shards.
func (w *Work) collect(ctx context.Context, queue slurm.Queue) error {
	const lag = time.Minute // for which NFS may remember that there was no such file
	late := func(k int) bool { return queue[k].State == slurm.Completed && !w.exists(k) }
	if _, err := os.Stat(w.array.Folder); err != nil {
		return fmt.Errorf("%s is gone: another kermack that was following this job has finished it, or it was deleted", w.array.Folder)
	}
	for began := time.Now(); w.those(late) != nil && time.Since(began) < lag; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Second):
		}
	}
	missing := w.those(func(k int) bool { return !w.exists(k) })
	if missing == nil {
		return nil
	}
	const told = 3
	var text strings.Builder
	for _, k := range missing[:min(len(missing), told)] {
		fmt.Fprintf(&text, "task %d %s\n", k, w.fate(k, queue[k]))
	}
	return fmt.Errorf("there is no shard from %d of %s (%s)\n%swhat is done is kept in %s\n"+
		"unless the model is at fault, repeat the command, with other --sbatch options if need be: it runs only what is missing",
		len(missing), human.Count(w.Shards, "task"), slurm.Ranges(missing), text.String(), w.array.Folder)
}

// fate says how a task ended, with the last lines of its log.
func (w *Work) fate(k int, task slurm.Task) string {
	const lines = 6
	text := "was cancelled, or ended unseen"
	if task.State != "" {
		text = "ended as " + task.State
	}
	log, err := os.ReadFile(w.array.Log(k))
	if err != nil && task.State == "FAILED" {
		return text + ", with no log: the nodes must be able to write to this folder"
	}
	last := strings.FieldsFunc(string(log), func(r rune) bool { return r == '\n' })
	for _, line := range last[max(len(last)-lines, 0):] {
		text += "\n    " + line
	}
	return text
}
