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

func (w *Work) shardExists(k int) bool {
	info, err := os.Stat(w.shardPath(k))
	return err == nil && info.Mode().IsRegular()
}

// status returns a line that counts the shards in each state.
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
		case task.State == slurm.Completed || w.shardExists(k):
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

// awaitShards is called when all tasks have ended. It waits for the shards of those that
// succeeded to become visible, and returns an error that explains any which are missing.
func (w *Work) awaitShards(ctx context.Context, queue slurm.Queue) error {
	const nfsDelay = time.Minute // how long NFS may cache the absence of a file
	late := func(k int) bool { return queue[k].State == slurm.Completed && !w.shardExists(k) }
	if _, err := os.Stat(w.array.Folder); err != nil {
		return fmt.Errorf("%s is gone: another kermack that was following this job has finished it, or it was deleted", w.array.Folder)
	}
	for began := time.Now(); w.shardsWhere(late) != nil && time.Since(began) < nfsDelay; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Second):
		}
	}
	missing := w.shardsWhere(func(k int) bool { return !w.shardExists(k) })
	if missing == nil {
		return nil
	}
	const maxDescribed = 3
	var text strings.Builder
	for _, k := range missing[:min(len(missing), maxDescribed)] {
		fmt.Fprintf(&text, "task %d %s\n", k, w.describeFailure(k, queue[k]))
	}
	return fmt.Errorf("there is no shard from %d of %s (%s)\n%swhat is done is kept in %s\n"+
		"unless the model is at fault, repeat the command, with other --sbatch options if need be: it runs only what is missing",
		len(missing), human.Count(w.Shards, "task"), slurm.Ranges(missing), text.String(), w.array.Folder)
}

// describeFailure says how a task ended, with the last lines of its log.
func (w *Work) describeFailure(k int, task slurm.Task) string {
	const maxLogLines = 6
	text := "was cancelled, or ended unseen"
	if task.State != "" {
		text = "ended as " + task.State
	}
	log, err := os.ReadFile(w.array.LogPath(k))
	if err != nil && task.State == slurm.Failed {
		return text + ", with no log: the nodes must be able to write to this folder"
	}
	lines := strings.FieldsFunc(string(log), func(r rune) bool { return r == '\n' })
	for _, line := range lines[max(len(lines)-maxLogLines, 0):] {
		text += "\n    " + line
	}
	return text
}
