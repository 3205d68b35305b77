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

// idleTime is how long workers are kept after the last request.
const idleTime = 10 * time.Second

var errBusy = errors.New("the server is busy with other requests: try again")

// A pool lends workers to requests.
type pool struct {
	command           func() *exec.Cmd
	admitted, working chan struct{}
	idle              chan *process
	rest              *time.Timer
}

func newPool(command func() *exec.Cmd) *pool {
	p := &pool{
		command: command, idle: make(chan *process, maxWorkers),
		admitted: make(chan struct{}, maxWorkers+maxWaiting), working: make(chan struct{}, maxWorkers),
	}
	p.rest = time.AfterFunc(idleTime, func() {
		p.dismissIdle()
		runtime.GC() // pooled buffers outlast one collection
		debug.FreeOSMemory()
	})
	return p
}

// enter waits for a turn, unless too many wait already.
func (p *pool) enter(ctx context.Context) (leave func(), err error) {
	select {
	case p.admitted <- struct{}{}:
	default:
		return nil, errBusy
	}
	select {
	case p.working <- struct{}{}:
		return func() {
			p.rest.Reset(idleTime)
			<-p.working
			<-p.admitted
		}, nil
	case <-ctx.Done():
		<-p.admitted
		return nil, errBusy
	}
}

// ask sends a job to a worker, within a turn, and yields its lines. The worker is killed if ctx ends first.
func (p *pool) ask(ctx context.Context, job string, body []byte, yield func(line []byte) error) (err error) {
	var w *process
	select {
	case w = <-p.idle:
	default:
		if w, err = startProcess(p.command()); err != nil {
			return fmt.Errorf("cannot start a worker: %w", err)
		}
	}
	spare := context.AfterFunc(ctx, w.kill)
	err = w.converse(job, body, yield)
	if spare() && err == nil {
		p.idle <- w
		return nil
	}
	if ending := w.end(); err != nil {
		return cmp.Or(context.Cause(ctx), ending)
	}
	return nil
}

func (p *pool) dismissIdle() {
	for {
		select {
		case w := <-p.idle:
			_ = w.end() // it has nothing to tell
		default:
			return
		}
	}
}

// close waits for the requests, whose contexts must have ended, and leaves no worker behind.
func (p *pool) close() {
	for range maxWorkers {
		p.working <- struct{}{}
	}
	p.rest.Stop()
	p.dismissIdle()
}

// A process is a worker, from the outside.
type process struct {
	command *exec.Cmd
	in      io.Writer
	out     *bufio.Reader
}

func startProcess(command *exec.Cmd) (*process, error) {
	in, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &process{command, in, bufio.NewReaderSize(out, 64<<10)}, command.Start()
}

func (w *process) converse(job string, body []byte, yield func(line []byte) error) error {
	if _, err := fmt.Fprintf(w.in, "%s %d\n%s", job, len(body), body); err != nil {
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

func (w *process) kill() { _ = w.command.Process.Kill() } // it may be gone already

// end kills a worker, and says why it gave no answer.
func (w *process) end() error {
	w.kill()
	_ = w.command.Wait()
	if w.command.ProcessState.ExitCode() == exitOutOfMemory {
		return fmt.Errorf("this takes more than the %d GB of memory that the page allows: the command line has no such limit", maxMemory>>30)
	}
	return errors.New("the computation stopped without an answer: the terminal of kermack serve may say why")
}
