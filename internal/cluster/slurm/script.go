package slurm

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kermack/kermack/internal/text/shell"
)

// reserved are the options of sbatch that an Array needs to itself, or that would keep it from following its tasks.
var reserved = []string{
	"--array", "-a", "--job-name", "-J", "--output", "-o", "--error", "-e", "--chdir", "-D",
	"--clusters", "-M", "--wrap", "--wait", "-W", "--test-only",
}

// throttle is the one form of --array that a user may give: how many tasks run at once.
var throttle = regexp.MustCompile(`^--array=(%\d+)$`)

// Option checks an option for sbatch, which may lack its leading dashes.
func Option(text string) (string, error) {
	if !strings.HasPrefix(text, "-") {
		text = "--" + text
	}
	name, _, _ := strings.Cut(text, "=")
	if !strings.HasPrefix(name, "--") {
		name = name[:min(len(name), 2)]
	}
	switch {
	case strings.Trim(name, "-") == "":
		return "", errors.New("expected an option, as in partition=short")
	case strings.ContainsFunc(text, unicode.IsControl):
		return "", errors.New("an option must be one line")
	case name == "--clusters" || name == "-M":
		return "", errors.New("name the cluster in the variable SLURM_CLUSTERS, which squeue and scancel follow too")
	case throttle.MatchString(text):
	case slices.Contains(reserved, name):
		return "", fmt.Errorf("%s is not for a job that kermack submits and follows", name)
	}
	return text, nil
}

func (a *Array) options(tasks []int) []string {
	log := "%a.log"
	if a.logsItself() {
		log = "/dev/null"
	}
	var options []string
	atOnce := ""
	for _, option := range a.Options {
		if found := throttle.FindStringSubmatch(option); found != nil {
			atOnce = found[1]
		} else {
			options = append(options, option)
		}
	}
	return append(options, "--job-name="+a.Name, "--array="+Ranges(tasks)+atOnce, "--output="+log, "--error="+log)
}

// logsItself holds where Slurm would take the folder's name for a pattern, and fail to open a log in it.
func (a *Array) logsItself() bool { return strings.ContainsAny(a.Folder, `%\`) }

// Log is the path of what a task has printed.
func (a *Array) Log(task int) string { return filepath.Join(a.Folder, strconv.Itoa(task)+".log") }

// Script is what sbatch is given, to run some of the tasks.
func (a *Array) Script(tasks []int) string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	for _, option := range a.options(tasks) {
		if strings.ContainsFunc(option, unicode.IsSpace) || strings.ContainsAny(option, `"'\#`) { // sbatch has quoting of its own
			option = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(option) + `"`
		}
		script.WriteString("#SBATCH " + option + "\n")
	}
	script.WriteString("cd " + shell.Word(a.Folder) + " || exit\n")
	if a.logsItself() {
		script.WriteString(`exec >"$SLURM_ARRAY_TASK_ID.log" 2>&1` + "\n")
	}
	return script.String() + "exec " + a.Command + "\n"
}

// Ranges writes rising numbers as sbatch takes them: 1-3,7.
func Ranges(numbers []int) string {
	var ranges []string
	for i := 0; i < len(numbers); i++ {
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		text := strconv.Itoa(numbers[first])
		if i > first {
			text += "-" + strconv.Itoa(numbers[i])
		}
		ranges = append(ranges, text)
	}
	return strings.Join(ranges, ",")
}
