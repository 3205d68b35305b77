package present

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/service"
)

// layoutCSV writes runs in a layout, and checks that the layout foretold the number of rows.
func layoutCSV(t *testing.T, l *Layout, runs []service.Run) string {
	t.Helper()
	text := csvOf(l.Columns, func(emit func([]table.Cell) error) (err error) {
		for _, run := range runs {
			err = errors.Join(err, l.Write(emit, run))
		}
		return err
	})
	if rows := strings.Count(text, "\n") - 1; rows != l.Rows {
		t.Errorf("wrote %d rows, and foretold %d", rows, l.Rows)
	}
	return text
}

func TestTrajectoriesWide(t *testing.T) {
	s, runs := simulate(t, setup(decay, "all"), service.Recording{Table: service.Rows})
	equal(t, layoutCSV(t, Trajectories(s.Job, s.FirstLine, Form{}), runs), `scenario,time,X,Y,loss
base,0,16,0,0
base,1,8,8,8
base,2,4,12,4
slow,0,16,0,0
slow,1,12,4,4
slow,2,9,7,3
`)
}

// A flow is 0 in the first row.
func TestTrajectoriesLongWithDatesAndGroups(t *testing.T) {
	s, runs := simulate(t, setup(chain+"let N = sum(A + B)"), service.Recording{Table: service.Rows, Times: []float64{2}})
	equal(t, layoutCSV(t, Trajectories(s.Job, s.FirstLine, Form{Long: true}), runs), `scenario,time,date,variable,age,value
base,2,2020-03-01,A,young,4
base,2,2020-03-01,A,old,2
base,2,2020-03-01,B,young,8
base,2,2020-03-01,B,old,4
base,2,2020-03-01,onset,young,0
base,2,2020-03-01,onset,old,0
base,2,2020-03-01,end,young,0
base,2,2020-03-01,end,old,0
base,2,2020-03-01,N,,18
`)
}

func TestTrajectoriesLeaveOutTheLinesOfAChart(t *testing.T) {
	decaying := setup(decay)
	lines := must(caller.Lines(decaying.Model, service.LinesRequest{Plot: []string{"100 * X"}}))
	s, runs := simulate(t, decaying, service.Recording{Table: service.Rows, Lines: lines})
	equal(t, layoutCSV(t, Trajectories(s.Job, s.FirstLine, Form{}), runs), "scenario,time,X,Y,loss\nbase,0,16,0,0\nbase,1,8,8,8\nbase,2,4,12,4\n")
}

func TestMeasuresKeepTheRowOfAFailedRun(t *testing.T) {
	s, runs := sweep(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"k=0.25,-1,0.5"}})
	equal(t, layoutCSV(t, Measures(s.Job, 1, Form{}), runs), "scenario,k,left\nbase,0.25,9\nbase,-1,\nbase,0.5,4\n")
}

func TestMeasuresOfAnEnsemble(t *testing.T) {
	const still = "state X = 5; time 0 to 1; method gillespie; measure x = final(X)"
	request := service.RunRequest{Setup: setup(still), Repeats: service.Repeats{Runs: new(2)}, Recording: service.Recording{Table: service.Measures}}
	s := must(caller.PlanRun(request))
	_, summaries := collect(t, s)
	equal(t, layoutCSV(t, Measures(s.Job, 1, Form{Summarised: true}), summaries[0].Stats),
		"scenario,stat,x\nbase,mean,5\nbase,sd,0\nbase,q0.025,5\nbase,q0.25,5\nbase,q0.5,5\nbase,q0.75,5\nbase,q0.975,5\n")

	request.Repeats.Each = true
	request.Repeats.FirstRun = new(37)
	s = must(caller.PlanRun(request))
	runs, _ := collect(t, s)
	equal(t, layoutCSV(t, Measures(s.Job, 1, Form{}), runs), "scenario,run,x\nbase,37,5\nbase,38,5\n")
}

func TestMakeNamesUnique(t *testing.T) {
	columns := table.Numbers("time", "time", "I", "time")
	makeNamesUnique(columns)
	if want := table.Numbers("time", "time.1", "I", "time.2"); !slices.Equal(columns, want) {
		t.Errorf("got %v, want %v", columns, want)
	}
}

func TestTextTableSaysWhenItLeavesRowsOut(t *testing.T) {
	for end, isCut := range map[int]bool{59: false, 60: true} {
		s, runs := simulate(t, setup(fmt.Sprint("state X = 1234.4; time 0 to ", end)), service.Recording{Table: service.Rows})
		rows := NewTextTable(Trajectories(s.Job, s.FirstLine, Form{}))
		rows.Add(runs[0])
		text := rows.Text(s.Job)
		hasLines(t, text, "scenario time X", "base 0 1,234", "base 59 1,234")
		if strings.Count(text, "base") != 60 || strings.Contains(text, "more rows") != isCut {
			t.Errorf("%d rows give\n%s", end+1, text)
		}
	}
}
