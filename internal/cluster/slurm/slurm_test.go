package slurm

import (
	"strings"
	"testing"
)

func TestParseJobID(t *testing.T) {
	for output, want := range map[string]int{"42": 42, "42;north": 42, "charged to account 7\n42": 42, "": 0, "queued": 0} {
		t.Run(output, func(t *testing.T) {
			if got := parseJobID(output); got != want {
				t.Errorf("got %d, want %d", got, want)
			}
		})
	}
}

func TestCheckArraySize(t *testing.T) {
	const config = "MailProg                = /bin/mail\nMaxArraySize            = 1001\nMaxJobCount             = 10000"
	if err := checkArraySize(config, 1000); err != nil {
		t.Error(err)
	}
	if err := checkArraySize(config, 1001); err == nil || !strings.Contains(err.Error(), "at most 1000 tasks") {
		t.Errorf("task 1001 gives %v", err)
	}
	if err := checkArraySize("", 1e6); err != nil {
		t.Errorf("an unknown limit gives %v", err)
	}
}

func TestInterferes(t *testing.T) {
	for variable, want := range map[string]bool{
		"SQUEUE_PARTITION=a": true, "SCANCEL_STATE=PENDING": true, "SBATCH_WAIT=1": true,
		"SBATCH_WAIT_ALL_NODES=1": false, "SBATCH_ACCOUNT=a": false, "SLURM_CLUSTERS=north": false,
	} {
		t.Run(variable, func(t *testing.T) {
			if got := interferes(variable); got != want {
				t.Errorf("got %v", got)
			}
		})
	}
}

func TestCheckInstalled(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := CheckInstalled(); err == nil || !strings.Contains(err.Error(), "no sbatch") {
		t.Errorf("with an empty path, got %v", err)
	}
}
