package web

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"runtime/debug"
	"time"
)

// idleTimeout is how long workers are kept after the last request.
const idleTimeout = 10 * time.Second

var errBusy = errors.New("the server is busy with other requests: try again")

// A pool lends workers to requests.
type pool struct {
	newCommand        func() *exec.Cmd
	admitted, running chan struct{}
	idle              chan *workerProcess
	idleTimer         *time.Timer
}

func newPool(command func() *exec.Cmd) *pool {
	p := &pool{
		newCommand: command, idle: make(chan *workerProcess, maxWorkers),
		admitted: make(chan struct{}, maxWorkers+maxWaiting), running: make(chan struct{}, maxWorkers),
	}
	p.idleTimer = time.AfterFunc(idleTimeout, func() {
		p.stopIdle()
		runtime.GC() // pooled buffers outlast one collection
		debug.FreeOSMemory()
	})
	return p
}

// acquire waits for a turn, unless too many wait already.
func (p *pool) acquire(ctx context.Context) (release func(), err error) {
	select {
	case p.admitted <- struct{}{}:
	default:
		return nil, errBusy
	}
	select {
	case p.running <- struct{}{}:
		return func() {
			p.idleTimer.Reset(idleTimeout)
			<-p.running
			<-p.admitted
		}, nil
	case <-ctx.Done():
		<-p.admitted
		return nil, errBusy
	}
}

// run sends a request to a worker, within a turn, and yields its lines. The worker is killed if ctx ends first.
func (p *pool) run(ctx context.Context, route string, body []byte, yield func(line []byte) error) (err error) {
	var w *workerProcess
	select {
	case w = <-p.idle:
	default:
		if w, err = startWorker(p.newCommand()); err != nil {
			return fmt.Errorf("cannot start a worker: %w", err)
		}
	}
	cancelKill := context.AfterFunc(ctx, w.kill)
	err = w.roundTrip(route, body, yield)
	if cancelKill() && err == nil {
		p.idle <- w
		return nil
	}
	stopErr := w.stop()
	if err != nil {
		return cmp.Or(context.Cause(ctx), stopErr)
	}
	return nil
}

func (p *pool) stopIdle() {
	for {
		select {
		case w := <-p.idle:
			_ = w.stop() // it has nothing to tell
		default:
			return
		}
	}
}

// close waits for the requests, whose contexts must have ended, and leaves no worker behind.
func (p *pool) close() {
	for range maxWorkers {
		p.running <- struct{}{}
	}
	p.idleTimer.Stop()
	p.stopIdle()
}

// A workerProcess is a worker, from the outside.
type workerProcess struct {
	command *exec.Cmd
	in      io.Writer
	out     *bufio.Reader
}

func startWorker(command *exec.Cmd) (*workerProcess, error) {
	in, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &workerProcess{command, in, bufio.NewReaderSize(out, 64<<10)}, command.Start()
}

func (w *workerProcess) roundTrip(route string, body []byte, yield func(line []byte) error) error {
	if _, err := fmt.Fprintf(w.in, "%s %d\n%s", route, len(body), body); err != nil {
		return err
	}
	for {
		line, err := w.out.ReadBytes('\n')
		if err != nil {
			return err
		}
		if err := yield(line); err != nil || !bytes.HasPrefix(line, []byte(`{"progress"`)) {
			return err
		}
	}
}

func (w *workerProcess) kill() { _ = w.command.Process.Kill() } // it may be gone already

// stop kills a worker, and says why it gave no answer.
func (w *workerProcess) stop() error {
	w.kill()
	_ = w.command.Wait()
	if w.command.ProcessState.ExitCode() == exitOutOfMemory {
		return fmt.Errorf("this takes more than the %d GB of memory that the page allows: the command line has no such limit", maxMemory>>30)
	}
	return errors.New("the computation stopped without an answer: the terminal of kermack serve may say why")
}
