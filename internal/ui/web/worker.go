package web

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

const exitOutOfMemory = 3

// A route is one kind of question from the page.
type route struct {
	answer  func(*request, context.Context) (any, error)
	timeout time.Duration
}

func routeNamed(name string) (route, bool) {
	const brief = 30 * time.Second
	found, ok := map[string]route{
		"outline":  {(*request).outline, brief},
		"measures": {(*request).measures, brief},
		"analysis": {(*request).analysis, brief},
		"data":     {(*request).readData, brief},
		"view":     {(*request).view, 2 * time.Minute},
		"fit":      {(*request).fit, 10 * time.Minute},
	}[name]
	return found, ok
}

// Work is the life of a worker. It answers each request in turn, and returns as soon as its input
// ends, busy or not, so that it cannot outlive the server. Models may read the data files in folder.
func Work(in io.Reader, out io.Writer, folder string) {
	debug.SetMemoryLimit(maxMemory * 3 / 4) // so that garbage alone does not end it
	input := bufio.NewReader(in)
	for {
		var name string
		var size int
		if _, err := fmt.Fscanln(input, &name, &size); err != nil {
			return
		}
		body := make([]byte, size)
		if _, err := io.ReadFull(input, body); err != nil {
			return
		}
		go supervise(name, body, folder, out)
	}
}

// supervise watches the memory and tells the progress of one request, and then its answer.
func supervise(name string, body []byte, folder string, out io.Writer) {
	var progress atomic.Pointer[func() float64]
	r := &request{folder: folder, watch: func(done func() float64) { progress.Store(&done) }}
	last := make(chan []byte)
	go func() { last <- r.respond(name, body).line() }()
	ticks := time.Tick(20 * time.Millisecond)
	for tick := 1; ; tick++ {
		select {
		case line := <-last:
			_, _ = out.Write(line) // it fails only if the server is gone
			if memoryInUse() > maxMemory/8 {
				debug.FreeOSMemory()
			}
			return
		case <-ticks:
			if memoryInUse() > maxMemory {
				os.Exit(exitOutOfMemory)
			}
			if done := progress.Load(); done != nil && tick%5 == 0 {
				if part := (*done)(); part > 0 {
					_, _ = out.Write(message{Progress: min(part, 1)}.line())
				}
			}
		}
	}
}

func (r *request) respond(name string, body []byte) message {
	if err := json.Unmarshal(body, r); err != nil {
		return message{Error: "the request is malformed: " + note.Say(err, wording.Controls)}
	}
	route, _ := routeNamed(name) // the server has checked it
	answer, err := route.answer(r, context.Background())
	if err != nil {
		return message{Error: note.Say(err, wording.Controls), Marks: r.marks(note.Of(err))}
	}
	return message{Answer: answer}
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
