package slurm

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/shell"
)

// reservedOptions are the options of sbatch that an Array sets itself, or that would keep it from following its tasks.
var reservedOptions = []string{
	"--array", "-a", "--job-name", "-J", "--output", "-o", "--error", "-e", "--chdir", "-D",
	"--clusters", "-M", "--wrap", "--wait", "-W", "--test-only",
}

// throttle is the one form of --array that a user may give: how many tasks run at once.
var throttle = regexp.MustCompile(`^--array=(%\d+)$`)

// ParseOption checks a user's option for sbatch, and adds its leading dashes if it lacks them. Its errors are usage errors.
func ParseOption(text string) (string, error) {
	if !strings.HasPrefix(text, "-") {
		text = "--" + text
	}
	name, _, _ := strings.Cut(text, "=")
	if !strings.HasPrefix(name, "--") {
		name = name[:min(len(name), 2)]
	}
	switch {
	case strings.Trim(name, "-") == "":
		return "", note.Errorf(note.Usage, "expected an option, as in partition=short")
	case strings.ContainsFunc(text, unicode.IsControl):
		return "", note.Errorf(note.Usage, "an option must be one line")
	case name == "--clusters" || name == "-M":
		return "", note.Errorf(note.Usage, "name the cluster in the variable SLURM_CLUSTERS, which squeue and scancel follow too")
	case slices.Contains(reservedOptions, name) && !throttle.MatchString(text):
		return "", note.Errorf(note.Usage, "%s is not for a job that kermack submits and follows", name)
	}
	return text, nil
}

// sbatchOptions returns the user's options, and then the array's own.
func (a *Array) sbatchOptions(tasks []int) []string {
	log := "%a.log" // Slurm puts the task's number for %a
	if a.scriptOpensLog() {
		log = "/dev/null"
	}
	var options []string
	throttleSuffix := ""
	for _, option := range a.Options {
		if match := throttle.FindStringSubmatch(option); match != nil {
			throttleSuffix = match[1]
		} else {
			options = append(options, option)
		}
	}
	return append(options, "--job-name="+a.Name, "--array="+Ranges(tasks)+throttleSuffix, "--output="+log, "--error="+log)
}

// scriptOpensLog reports whether the script must redirect its own output, because Slurm would
// take the folder's name for a filename pattern, and fail to open a log in it.
func (a *Array) scriptOpensLog() bool { return strings.ContainsAny(a.Folder, `%\`) }

// LogPath is the path of what a task has printed.
func (a *Array) LogPath(task int) string { return filepath.Join(a.Folder, strconv.Itoa(task)+".log") }

// Script returns the batch script that runs the given tasks.
func (a *Array) Script(tasks []int) string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	for _, option := range a.sbatchOptions(tasks) {
		script.WriteString("#SBATCH " + quoteDirective(option) + "\n")
	}
	script.WriteString("cd " + shell.Quote(a.Folder) + " || exit\n")
	if a.scriptOpensLog() {
		script.WriteString(`exec >"$SLURM_ARRAY_TASK_ID.log" 2>&1` + "\n")
	}
	return script.String() + "exec " + a.Command + "\n"
}

// quoteDirective quotes an option for a line of #SBATCH, whose rules are not the shell's.
func quoteDirective(option string) string {
	if !strings.ContainsFunc(option, unicode.IsSpace) && !strings.ContainsAny(option, `"'\#`) {
		return option
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(option) + `"`
}

// Ranges writes increasing numbers as sbatch takes them: 1-3,7.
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
