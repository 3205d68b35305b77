// Package slurm submits, watches and cancels a job array, through the commands
// sbatch, squeue, scancel and scontrol. It knows nothing of what the tasks do.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Array is some numbered tasks. Slurm knows them by their Name, so that a later
// process finds them again, even if an earlier one died while it was submitting them.
type Array struct {
	Name    string
	Folder  string   // where tasks run, and leave their logs
	Options []string // for sbatch, from Option
	Command string   // for a shell; its task's number is in $SLURM_ARRAY_TASK_ID

	jobs map[int]int // of the tasks that were submitted from here
}

// Installed fails where there is no Slurm.
func Installed() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("there is no sbatch on this machine: run this on the cluster's login node, or share out --shard K/N in another way")
	}
	return nil
}

// call runs one of Slurm's commands, and returns what it printed.
func (a *Array) call(ctx context.Context, input, name string, args ...string) (string, error) {
	var out, complaint bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &out, &complaint
	command.WaitDelay = time.Second
	if input != "" {
		command.Dir = a.Folder
	}
	// Defaults in the environment would hide some of the tasks, or have a command wait.
	command.Env = slices.DeleteFunc(command.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") || strings.HasPrefix(v, "SBATCH_WAIT=")
	})
	if err := command.Run(); err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(complaint.String()), err.Error())))
	}
	return strings.TrimSpace(out.String()), nil
}

func (a *Array) filters() []string {
	return []string{"--name=" + a.Name, "--user=" + strconv.Itoa(os.Getuid())}
}

// Fits refuses a task's number that the cluster would: it must be below MaxArraySize (slurm.conf(5)).
func (a *Array) Fits(ctx context.Context, last int) error {
	config, _ := a.call(ctx, "", "scontrol", "show", "config") // where that is hidden, sbatch will object
	found := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config)
	if found == nil {
		return nil
	}
	if size, _ := strconv.Atoi(found[1]); last >= size {
		return fmt.Errorf("this cluster's arrays hold at most %d tasks (its MaxArraySize is %d)", max(size-1, 0), size)
	}
	return nil
}

// Submit queues some tasks, and returns their job's number, or 0 if sbatch kept that to itself.
func (a *Array) Submit(ctx context.Context, tasks []int) (int, error) {
	// The options go on the command line as well, for the environment's would overrule the script's.
	printed, err := a.call(ctx, a.Script(tasks), "sbatch", append(a.options(tasks), "--parsable")...)
	if err != nil && slices.ContainsFunc(a.Options, func(o string) bool { return strings.Contains(o, " ") }) {
		err = fmt.Errorf("%w\neach option is passed as one word, as in partition=short", err)
	}
	if err != nil {
		return 0, err
	}
	// A site's wrapper may print more. The last line is the number, and perhaps a cluster's name.
	number, _, _ := strings.Cut(printed[strings.LastIndex(printed, "\n")+1:], ";")
	job, _ := strconv.Atoi(strings.TrimSpace(number))
	a.jobs = map[int]int{}
	for _, task := range tasks {
		a.jobs[task] = job
	}
	return job, nil
}

// Cancel ends all the tasks. It takes no context, being what follows when one has ended.
func (a *Array) Cancel() error {
	ctx, stop := context.WithTimeout(context.Background(), 30*time.Second)
	defer stop()
	if _, err := a.call(ctx, "", "scancel", a.filters()...); err != nil {
		return fmt.Errorf("%w\nthe tasks may still be running: end them with scancel --name=%s", err, a.Name)
	}
	return nil
}
