package web_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/kermack/kermack/internal/ui/web"
)

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	address := serve(t)
	port, ok := strings.CutPrefix(strings.TrimSuffix(address, "/"), "http://127.0.0.1:")
	if !ok {
		t.Fatalf("it listens at %s", address)
	}
	const json = "application/json"
	for _, c := range []struct {
		host, origin, kind string
		status             int
	}{
		{"127.0.0.1:" + port, "http://127.0.0.1:" + port, json, 200},
		{"localhost:" + port, "http://localhost:" + port, json, 200},
		{"other.example:" + port, "", json, 403},
		{"other.example:" + port, "http://other.example:" + port, json, 403},
		{"localhost", "", json, 403},
		{"127.0.0.1:" + port, "http://other.example", json, 403},
		{"127.0.0.1:" + port, "http://127.0.0.1:1", json, 403},
		{"127.0.0.1:" + port, "null", json, 403},
		{"127.0.0.1:" + port, "", "text/plain", 415},
	} {
		r := must(http.NewRequestWithContext(bounded(t), http.MethodPost, address+"api/start", nil))
		r.Host, r.Header["Origin"], r.Header["Content-Type"] = c.host, strings.Fields(c.origin), []string{c.kind}
		response := must(http.DefaultClient.Do(r))
		_ = response.Body.Close()
		policy := response.Header.Get("Content-Security-Policy")
		if response.StatusCode != c.status || !strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%+v: got status %d under the policy %q", c, response.StatusCode, policy)
		}
	}
}

func TestModelsReadOnlyDataInTheirFolder(t *testing.T) {
	const labels = "group\nyoung\nold\n"
	above := t.TempDir()
	folder, outside := filepath.Join(above, "study"), write(above, "outside.csv", labels)
	for _, name := range []string{"inside.csv", "data/deeper.csv", "notes.txt", "folder.csv/x"} {
		write(folder, name, labels)
	}
	for link, target := range map[string]string{"out.csv": "../outside.csv", "notes.csv": "notes.txt", "up": ".."} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Skip("this system makes no links:", err)
		}
	}
	reading := func(path string) fields {
		return fields{"name": "m.epi", "text": fmt.Sprintf("group g = labels(%q)\nstate S[g] = 1\ntime 0 to 1", filepath.ToSlash(path))}
	}
	address := serve(t, write(folder, "m.epi", ""))
	for path, want := range map[string]string{
		"inside.csv": "", "data/deeper.csv": "",
		"../outside.csv": "outside the served", "data/../../outside.csv": "outside the served", outside: "outside the served",
		"out.csv": "no link", "notes.csv": "no link", "folder.csv": "not a plain file", "up/outside.csv": "escapes",
		"notes.txt": "not a data file", "m.epi": "not a data file",
	} {
		if _, refusal := try[any](t, address, "outline", reading(path)); (refusal == "") != (want == "") || !strings.Contains(refusal, want) {
			t.Errorf("%s: got %q, want %q", path, refusal, want)
		}
	}
	t.Chdir(folder)
	if _, refusal := try[any](t, serve(t, "sir"), "outline", reading("inside.csv")); !strings.Contains(refusal, "can read no file") {
		t.Errorf("with an example served: got %q", refusal)
	}
}

func TestFaultyRequestsGetReasons(t *testing.T) {
	address := serve(t)
	for want, request := range map[string]fields{
		"at most 48 MB":      {"text": strings.Repeat("#", 48<<20)},
		"malformed":          {"text": 1},
		"there is no view":   example("sir", fields{"view": "other"}),
		"no line":            example("sir", fields{"view": "curves"}),
		"flow or let N":      example("pullman", fields{"view": "curves", "lines": []string{"N"}}),
		"needs two values":   example("pullman", fields{"view": "phase", "lines": []string{"S"}}),
		"from 2 to 10000":    example("pullman", fields{"view": "bands", "lines": []string{"S"}, "runs": 20_000}),
		"cannot be had as":   example("pullman", fields{"view": "diagram", "format": "csv"}),
		"the page draws":     example("pullman", fields{"view": "curves", "lines": []string{"S"}, "to": "2e6"}),
		"1 GB of memory":     example("pullman", fields{"view": "curves", "lines": []string{"S"}, "to": "9e6", "scenarios": []string{"all"}, "format": "csv"}),
		"cannot be negative": example("pullman", fields{"view": "curves", "lines": []string{"S"}, "set": []string{"E0=-1"}}),
	} {
		if _, refusal := try[any](t, address, "view", request); !strings.Contains(refusal, want) {
			t.Errorf("got %q, want %q", refusal, want)
		}
	}
	ask[any](t, address, "outline", example("sir", fields{}))
}

func TestAbandonedWorkEnds(t *testing.T) {
	ctx, listener, outputs := bounded(t), must(web.Listen(0)), make(chan io.Reader, 1)
	server := web.Server{Worker: func() *exec.Cmd {
		worker := exec.Command(must(os.Executable()), "serve", "--work-in=")
		outputs <- must(worker.StderrPipe())
		return worker
	}}
	var serving sync.WaitGroup
	serving.Go(func() { must(0, server.Serve(ctx, listener)) })
	t.Cleanup(serving.Wait)
	endless := example("pullman", fields{"view": "bands", "lines": []string{"I"}, "method": "gillespie", "runs": 10_000, "scenarios": []string{"all"}, "set": []string{"N=5e5", "E0=100", "beta=0.4"}})
	for range 6 { // more than there are workers, so each must also give its turn back
		request, abandon := context.WithCancel(ctx)
		response := must(post(request, "http://"+listener.Addr().String()+"/", "view", endless))
		if line := must(bufio.NewReader(response.Body).ReadString('\n')); !strings.Contains(line, "progress") {
			t.Fatalf("got %s, want progress", line)
		}
		abandon()
		_, _ = io.Copy(io.Discard, <-outputs)
		if ctx.Err() != nil { // the copy ends with the worker
			t.Fatal("the worker went on")
		}
	}
}

func TestOverlappingRequestsLeaveItAnswering(t *testing.T) {
	address, ctx := serve(t), bounded(t)
	var requests sync.WaitGroup
	for range 300 {
		requests.Go(func() {
			response, err := post(ctx, address, "view", example("pullman", fields{"view": "curves", "lines": []string{"I"}}))
			if err != nil {
				t.Error(err)
				return
			}
			text, _ := io.ReadAll(response.Body)
			if !strings.Contains(string(text), "peaks at") {
				t.Errorf("got status %d and %.100s", response.StatusCode, text)
			}
			_ = response.Body.Close()
		})
	}
	requests.Wait()
	for range 50 { // to hang up on an answer raises SIGPIPE in the server
		_ = must(post(ctx, address, "view", example("pullman", fields{"view": "curves", "lines": []string{"I"}, "to": "20000"}))).Body.Close()
	}
	ask[any](t, address, "outline", example("sir", fields{}))
}
