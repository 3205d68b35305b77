package web

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/text/shell"
)

// A command is the arguments with which kermack gives what the page shows.
type command []string

// command begins one, with the flags of the present trial.
func (r *request) command(name string, files ...string) command {
	c := append(command{name, r.Name}, files...)
	if !slices.Equal(r.Scenarios, []string{"base"}) {
		c = c.with("--scenario", strings.Join(r.Scenarios, ","))
	}
	return c.with("--set", r.Set...).with("--to", r.To)
}

// with adds a flag for each value that is not empty.
func (c command) with(flag string, values ...string) command {
	for _, value := range values {
		if value != "" {
			c = append(c, flag, value)
		}
	}
	return c
}

func (c command) switched(flag string, on bool) command {
	if on {
		return append(c, flag)
	}
	return c
}

func (c command) saving() command { return c.with("--out", "chart.png", "table.csv") }

func (r *request) runCommand(job *batch.Job) command {
	c, flag := r.command("run").switched("--rt", r.View == "rt"), "--plot"
	if job.Runs > 0 {
		c = c.with("--method", job.Method).with("--runs", fmt.Sprint(job.Runs))
	}
	if job.IsStochastic() {
		c = c.with("--seed", fmt.Sprint(r.Seed))
	}
	if r.View == "phase" {
		flag = "--phase"
	}
	_, lines, _ := r.lines(job.Model) // the job has them
	c = c.with(flag, strings.Join(lines, ","))
	if r.PerScenario {
		c = c.with("--panels", "scenario")
	}
	return c.switched("--log", r.Log).saving()
}

func (c command) selecting(s series.Selection) command {
	return c.with("--sheet", s.Sheet).with("--time", s.Time).with("--where", s.Where...).with("--column", s.Columns...).
		with("--cumulative", s.Cumulative...).with("--split", s.Split).with("--since", s.Since).with("--until", s.Until).
		with("--dates", s.Dates).with("--decimal", s.Decimal).with("--dated", s.Dated).
		switched("--sum", s.Sum).switched("--count", s.Count).switched("--weekly", s.Weekly)
}

func (c command) String() string { return "kermack " + shell.Line(c...) }
