package slurm

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Task is the status of one task of an array. Slurm forgets a task some minutes after its end (MinJobAge), and State is then "".
type Task struct {
	State  string // one of the JOB STATE CODES of squeue(1)
	Reason string // why it is pending, or "None"

	jobID int
}

// The states that callers tell apart.
const (
	Pending   = "PENDING"
	Completed = "COMPLETED"
	Failed    = "FAILED"
)

// terminalStates are those of a task that has ended. Any other may still lead to a run, as REQUEUED and SUSPENDED do.
var terminalStates = []string{"", Completed, Failed, "BOOT_FAIL", "CANCELLED", "DEADLINE", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

// HasEnded reports whether a task neither waits nor runs.
func (t Task) HasEnded() bool { return slices.Contains(terminalStates, t.State) }

// Queue is the latest attempt at each task, by its number.
type Queue map[int]Task

// Queue asks squeue for the status of the tasks.
func (a *Array) Queue(ctx context.Context) (Queue, error) {
	args := append(a.filters(), "--all", "--array", "--states=all", "--noheader", "--format=%F|%K|%T|%r")
	output, err := a.run(ctx, "", "squeue", args...)
	queue := parseQueue(output)
	queue.dropSuperseded(a.jobIDs)
	return queue, err
}

// dropSuperseded removes the tasks that ended in another job than the one in which they were last submitted.
func (q Queue) dropSuperseded(jobIDs map[int]int) {
	maps.DeleteFunc(q, func(number int, t Task) bool {
		return t.HasEnded() && jobIDs[number] != 0 && jobIDs[number] != t.jobID
	})
}

// parseQueue reads lines of JOB ID|TASK NUMBER|STATE|REASON. Of several attempts
// at a task it keeps one that is active, and otherwise the latest.
func parseQueue(output string) Queue {
	queue := Queue{}
	for line := range strings.Lines(output) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 4)
		if len(fields) < 4 {
			continue // the name of a cluster
		}
		task := Task{State: fields[2], Reason: fields[3]}
		task.jobID, _ = strconv.Atoi(fields[0])
		number, err := strconv.Atoi(fields[1])
		if err != nil {
			continue // tasks that were cancelled while pending share a line, which has no single number
		}
		other := queue[number]
		if other.HasEnded() && (!task.HasEnded() || task.jobID > other.jobID) {
			queue[number] = task
		}
	}
	return queue
}

// Wait polls until every task has ended, and passes each answer to show. The interval grows
// with the time waited, to spare the controller, and a short outage of the controller is tolerated.
func (a *Array) Wait(ctx context.Context, show func(Queue)) (Queue, error) {
	const (
		minInterval = time.Second / 2
		maxInterval = 30 * time.Second
		maxOutage   = 10 * time.Minute
	)
	start := time.Now()
	lastAnswer := start
	for {
		queue, err := a.Queue(ctx)
		if err == nil {
			lastAnswer = time.Now()
			show(queue)
			if queue.allEnded() {
				return queue, nil
			}
		} else if time.Since(lastAnswer) > maxOutage {
			return nil, err
		}
		interval := min(minInterval+time.Since(start)/10, maxInterval)
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(interval):
		}
	}
}

func (q Queue) allEnded() bool {
	for _, task := range q {
		if !task.HasEnded() {
			return false
		}
	}
	return true
}
