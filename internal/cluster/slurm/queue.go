package slurm

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Task is what Slurm says of one. It forgets a task some minutes after its end (MinJobAge), and State is then "".
type Task struct {
	State  string // one of the JOB STATE CODES of squeue(1)
	Reason string // why it waits

	job int
}

// The states that callers tell apart.
const (
	Pending   = "PENDING"
	Completed = "COMPLETED"
)

// Any other state may still lead to a run, as REQUEUED and SUSPENDED do.
var ended = []string{"", Completed, "BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

// HasEnded reports whether a task neither waits nor runs.
func (t Task) HasEnded() bool { return slices.Contains(ended, t.State) }

// Queue is the latest try at each task, by its number.
type Queue map[int]Task

// Queue asks Slurm.
func (a *Array) Queue(ctx context.Context) (Queue, error) {
	printed, err := a.call(ctx, "", "squeue", append(a.filters(), "--all", "--array", "--states=all", "--noheader", "--format=%F|%K|%T|%r")...)
	queue := parseQueue(printed)
	maps.DeleteFunc(queue, func(number int, t Task) bool { // an earlier try says nothing of this one
		return t.HasEnded() && a.jobs[number] != 0 && a.jobs[number] != t.job
	})
	return queue, err
}

func parseQueue(printed string) Queue {
	queue := Queue{}
	for line := range strings.Lines(printed) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		if len(fields) < 4 {
			continue // the name of a cluster
		}
		task := Task{State: fields[2], Reason: fields[3]}
		task.job, _ = strconv.Atoi(fields[0])
		// Tasks that were cancelled while they waited share a line, with no one number.
		if number, err := strconv.Atoi(fields[1]); err == nil {
			if other := queue[number]; other.HasEnded() && (!task.HasEnded() || task.job > other.job) {
				queue[number] = task
			}
		}
	}
	return queue
}

// Wait returns once every task has ended, and shows the queue as it goes. It asks
// ever more rarely, to spare the controller, and outlasts that being away for a while.
func (a *Array) Wait(ctx context.Context, show func(Queue)) (Queue, error) {
	const shortest, longest, patience = time.Second / 2, 30 * time.Second, 10 * time.Minute
	began := time.Now()
	for answered := began; ; {
		queue, err := a.Queue(ctx)
		if err == nil {
			answered = time.Now()
			show(queue)
			if queue.hasEnded() {
				return queue, nil
			}
		} else if time.Since(answered) > patience {
			return nil, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(min(shortest+time.Since(began)/10, longest)):
		}
	}
}

func (q Queue) hasEnded() bool {
	for _, task := range q {
		if !task.HasEnded() {
			return false
		}
	}
	return true
}
