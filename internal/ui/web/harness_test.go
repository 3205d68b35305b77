package web_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/ui/cli"
)

// timeout ends a test that waits for what will never come. No test asserts on time.
const timeout = 3 * time.Minute

// TestMain makes the test binary kermack itself, for the processes that the tests start.
func TestMain(m *testing.M) {
	const asKermack = "KERMACK_TEST_AS_COMMAND"
	if os.Getenv(asKermack) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	must(0, os.Setenv(asKermack, "1"))
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	t.Cleanup(cancel)
	return ctx
}

func kermack(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(bounded(t), must(os.Executable()), args...)
}

// serve runs kermack serve until the test ends, and returns the address that it prints.
func serve(t *testing.T, args ...string) string {
	command := kermack(t, append([]string{"serve", "--port", "0"}, args...)...)
	out, told := must(command.StdoutPipe()), new(bytes.Buffer)
	command.Stderr = told
	must(0, command.Start())
	t.Cleanup(func() {
		// The wait ends only when the workers, which share standard error, have gone too.
		_ = command.Wait()
		if strings.Contains(told.String(), "panic") {
			t.Error(told)
		}
	})
	return strings.TrimSpace(must(bufio.NewReader(out).ReadString('\n')))
}

type fields = map[string]any

func example(name string, more fields) fields {
	more["name"] = name
	more["text"], _ = examples.Text(name)
	return more
}

func post(ctx context.Context, address, job string, request fields) (*http.Response, error) {
	r := must(http.NewRequestWithContext(ctx, http.MethodPost, address+"api/"+job, bytes.NewReader(must(json.Marshal(request)))))
	r.Header.Set("Content-Type", "application/json")
	return http.DefaultClient.Do(r)
}

// try gives the answer to a request, or its error.
func try[T any](t *testing.T, address, job string, request fields) (answer T, refusal string) {
	response := must(post(bounded(t), address, job, request))
	defer func() { _ = response.Body.Close() }()
	lines := bytes.Split(bytes.TrimSpace(must(io.ReadAll(response.Body))), []byte("\n"))
	var last struct {
		Answer T
		Error  string
	}
	must(0, json.Unmarshal(lines[len(lines)-1], &last))
	return last.Answer, last.Error
}

func ask[T any](t *testing.T, address, job string, request fields) T {
	t.Helper()
	answer, refusal := try[T](t, address, job, request)
	if refusal != "" {
		t.Fatal(refusal)
	}
	return answer
}

func write(folder, name, text string) string {
	path := filepath.Join(folder, name)
	must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	return must(path, os.WriteFile(path, []byte(text), 0o666))
}

func rows(text []byte) [][]string { return must(csv.NewReader(bytes.NewReader(text)).ReadAll()) }

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-6*math.Abs(want) }

// sameCell allows for the solver's tolerance, since which columns are asked for can change its steps.
func sameCell(got, want string) bool {
	a, errA := strconv.ParseFloat(got, 64)
	b, errB := strconv.ParseFloat(want, 64)
	return got == want || errA == nil && errB == nil && near(a, b)
}
