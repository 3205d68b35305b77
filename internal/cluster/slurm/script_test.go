package slurm

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestParseOption(t *testing.T) {
	for text, want := range map[string]string{
		"partition=short":  "--partition=short",
		"--mem=2G":         "--mem=2G",
		"-pshort":          "-pshort",
		"array=%4":         "--array=%4",
		"wait-all-nodes=1": "--wait-all-nodes=1",
	} {
		t.Run(text, func(t *testing.T) {
			if got, err := ParseOption(text); got != want || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		})
	}
}

func TestParseOptionErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":             "expected an option",
		"-":            "expected an option",
		"comment=a\nb": "one line",
		"-Mother":      "SLURM_CLUSTERS",
		"array=1-3%2":  "--array is not for",
		"-Jname":       "-J is not for",
		"wait":         "--wait is not for",
	} {
		t.Run(text, func(t *testing.T) {
			_, err := ParseOption(text)
			if err == nil || !strings.Contains(err.Error(), want) || note.KindOf(err) != note.Usage {
				t.Errorf("got %v, want a usage error with %q", err, want)
			}
		})
	}
}

func TestScript(t *testing.T) {
	for _, c := range []struct {
		name  string
		array Array
		want  string
	}{
		{
			name:  "options and a throttle",
			array: Array{Name: "job", Folder: "/a b", Command: "./task", Options: []string{"--array=%2", `--comment=a "b"`, "--mem=1G"}},
			want: `#!/bin/sh
#SBATCH "--comment=a \"b\""
#SBATCH --mem=1G
#SBATCH --job-name=job
#SBATCH --array=1-2,5%2
#SBATCH --output=%a.log
#SBATCH --error=%a.log
cd '/a b' || exit
exec ./task
`,
		},
		{
			name:  "a folder that looks like a filename pattern",
			array: Array{Name: "job", Folder: "/50% off", Command: "./task"},
			want: `#!/bin/sh
#SBATCH --job-name=job
#SBATCH --array=1-2,5
#SBATCH --output=/dev/null
#SBATCH --error=/dev/null
cd '/50% off' || exit
exec >"$SLURM_ARRAY_TASK_ID.log" 2>&1
exec ./task
`,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := c.array.Script([]int{1, 2, 5}); got != c.want {
				t.Errorf("got\n%swant\n%s", got, c.want)
			}
		})
	}
}

func TestRanges(t *testing.T) {
	for want, numbers := range map[string][]int{"": nil, "4": {4}, "1-3,7": {1, 2, 3, 7}, "1,3,5-6": {1, 3, 5, 6}} {
		t.Run(want, func(t *testing.T) {
			if got := Ranges(numbers); got != want {
				t.Errorf("got %q", got)
			}
		})
	}
}
