// Package slurm submits, watches and cancels a job array, through the commands
// sbatch, squeue, scancel and scontrol. It knows nothing of what the tasks do.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kermack/kermack/internal/text/note"
)

// Array is a job array: numbered tasks that run one command. They are looked up by Name and not by
// job ID, so that a later process finds them, even if an earlier one died while it was submitting them.
type Array struct {
	Name    string
	Folder  string   // where tasks run, and leave their logs
	Options []string // for sbatch, from ParseOption
	Command string   // for a shell; its task's number is in $SLURM_ARRAY_TASK_ID

	jobIDs map[int]int // by task number, for the tasks that this process submitted
}

// CheckInstalled returns an error if sbatch is not on the path.
func CheckInstalled() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return note.Errorf(note.Other, "there is no sbatch on this machine").
			Hintf("run this on the cluster's login node, or share out --shard K/N in another way")
	}
	return nil
}

// run runs one of Slurm's commands, and returns what it printed.
func (a *Array) run(ctx context.Context, input, name string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Stdin = strings.NewReader(input)
	command.Stdout = &stdout
	command.Stderr = &stderr
	command.WaitDelay = time.Second
	if input != "" { // a script for sbatch, whose logs are relative to the folder that it is run in
		command.Dir = a.Folder
	}
	command.Env = slices.DeleteFunc(command.Environ(), interferes)
	if err := command.Run(); err != nil {
		reason := cmp.Or(strings.TrimSpace(stderr.String()), err.Error())
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s failed: %s", name, reason))
	}
	return strings.TrimSpace(stdout.String()), nil
}

// interferes reports whether an environment variable, given as NAME=value, could hide some of the tasks or make sbatch block.
func interferes(variable string) bool {
	return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_") || strings.HasPrefix(variable, "SBATCH_WAIT=")
}

// filters returns the options by which squeue and scancel select the array's tasks.
func (a *Array) filters() []string {
	return []string{"--name=" + a.Name, "--user=" + strconv.Itoa(os.Getuid())}
}

// CheckSize returns an error if the cluster would refuse the last task's number, which must be below MaxArraySize (slurm.conf(5)).
func (a *Array) CheckSize(ctx context.Context, last int) error {
	config, _ := a.run(ctx, "", "scontrol", "show", "config") // if this fails, the check is left to sbatch
	return checkArraySize(config, last)
}

// checkArraySize is CheckSize, given the output of scontrol show config.
func checkArraySize(config string, last int) error {
	match := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config)
	if match == nil {
		return nil
	}
	if size, _ := strconv.Atoi(match[1]); last >= size {
		return fmt.Errorf("this cluster's arrays hold at most %d tasks (its MaxArraySize is %d)", max(size-1, 0), size)
	}
	return nil
}

// Submit queues some tasks, and returns their job ID, or 0 if sbatch did not print it.
func (a *Array) Submit(ctx context.Context, tasks []int) (int, error) {
	// The options go on the command line as well, because environment variables override those in a script.
	output, err := a.run(ctx, a.Script(tasks), "sbatch", append(a.sbatchOptions(tasks), "--parsable")...)
	if err != nil && slices.ContainsFunc(a.Options, func(o string) bool { return strings.Contains(o, " ") }) {
		err = fmt.Errorf("%w\neach option is passed as one word, as in partition=short", err)
	}
	if err != nil {
		return 0, err
	}
	jobID := parseJobID(output)
	a.jobIDs = map[int]int{}
	for _, task := range tasks {
		a.jobIDs[task] = jobID
	}
	return jobID, nil
}

// parseJobID reads the output of sbatch --parsable, which is ID or ID;CLUSTER, and returns 0 if it is neither.
// It takes the last line, since a site's wrapper may print others first.
func parseJobID(output string) int {
	lastLine := output[strings.LastIndex(output, "\n")+1:]
	digits, _, _ := strings.Cut(lastLine, ";")
	id, _ := strconv.Atoi(strings.TrimSpace(digits))
	return id
}

// Cancel ends all the tasks. It takes no context, because it is called after one has been cancelled.
func (a *Array) Cancel() error {
	ctx, stop := context.WithTimeout(context.Background(), 30*time.Second)
	defer stop()
	if _, err := a.run(ctx, "", "scancel", a.filters()...); err != nil {
		return fmt.Errorf("%w\nthe tasks may still be running: end them with scancel --name=%s", err, a.Name)
	}
	return nil
}
