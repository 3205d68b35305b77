package shard

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// These were written in format 1, and must open in every later version.
var stored = []string{"testdata/format1-2.csv", "testdata/format1-1.csv"}

func TestFormatOne(t *testing.T) {
	whole, err := Join(t.Context(), stored)
	if err != nil {
		t.Fatal(err)
	}
	var got bytes.Buffer
	// Two steps of Euler's method leave 16 (1 - k)².
	if err := whole.WriteCSV(t.Context(), &got); err != nil || got.String() != "scenario,k,left\nbase,0.5,4\nbase,-1,\nbase,0.25,9\n" {
		t.Errorf("got %v and\n%s", err, &got)
	}
	if tr := whole.Troubles; whole.Rows != 3 || tr.Runs != 3 || tr.Failed != 1 || len(tr.Failures) != 1 || whole.Columns[0].Kind == whole.Columns[1].Kind {
		t.Errorf("got %+v", whole)
	}
}

func TestEveryCutAndEveryChangeIsRefused(t *testing.T) {
	content, err := os.ReadFile(stored[0])
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "part.csv")
	for at := range len(content) - 1 {
		changed := bytes.Clone(content)
		changed[at] ^= 1
		for _, bad := range [][]byte{content[:at], content[at+1:], changed} {
			if err := os.WriteFile(path, bad, 0o666); err != nil {
				t.Fatal(err)
			}
			if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), "part.csv") {
				t.Fatalf("got %v for\n%s", err, bad)
			}
		}
	}
}

func TestShardsOfOtherStreamsAreUnlike(t *testing.T) {
	released, current := &File{}, &File{Label: Label{Streams: StreamsVersion}}
	if how := released.differenceFrom(current); !strings.Contains(how, "other random numbers") {
		t.Errorf("got %q", how)
	}
}
