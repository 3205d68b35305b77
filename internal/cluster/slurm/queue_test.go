package slurm

import (
	"maps"
	"slices"
	"testing"
)

func TestParseQueue(t *testing.T) {
	for _, c := range []struct {
		name, output string
		want         Queue
	}{
		{"empty", "", Queue{}},
		{"a line for each task", "7|1|RUNNING|None\n7|2|PENDING|Resources", Queue{1: {"RUNNING", "None", 7}, 2: {Pending, "Resources", 7}}},
		{"a cluster's name", "CLUSTER: north\n7|1|COMPLETED|None\n", Queue{1: {Completed, "None", 7}}},
		{"tasks cancelled together", "7|2-9|CANCELLED|None\n7|N/A|CANCELLED|None", Queue{}},
		{"the latest attempt", "8|1|FAILED|x\n9|1|COMPLETED|None\n7|1|TIMEOUT|x", Queue{1: {Completed, "None", 9}}},
		{"an active attempt before a later one", "8|1|FAILED|x\n7|1|RUNNING|None\n9|1|FAILED|x", Queue{1: {"RUNNING", "None", 7}}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := parseQueue(c.output); !maps.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestDropSuperseded(t *testing.T) {
	queue := parseQueue("7|1|FAILED|x\n7|2|RUNNING|x\n8|3|FAILED|x\n7|4|FAILED|x")
	queue.dropSuperseded(map[int]int{1: 8, 2: 8, 3: 8})
	if got := slices.Sorted(maps.Keys(queue)); !slices.Equal(got, []int{2, 3, 4}) {
		t.Errorf("tasks %v are left; only 1 has both ended and been submitted again", got)
	}
}

func TestHasEnded(t *testing.T) {
	for state, want := range map[string]bool{
		"": true, Completed: true, Failed: true, "OUT_OF_MEMORY": true,
		Pending: false, "RUNNING": false, "REQUEUED": false, "COMPLETING": false,
	} {
		t.Run(state, func(t *testing.T) {
			queue := Queue{1: {State: Completed}, 2: {State: state}}
			if queue[2].HasEnded() != want || queue.allEnded() != want {
				t.Errorf("want %v of the task, and of the queue", want)
			}
		})
	}
}
