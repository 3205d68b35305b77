package web

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os/exec"
	"time"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

//go:embed static
var static embed.FS

// Limits on requests.
const (
	MaxDataBytes    = 32 << 20 // of a data file
	maxBodyBytes    = 48 << 20 // which has room for a model, and that file in base64
	maxWorkers      = 4
	maxWaiting      = 512
	maxMemory       = 1 << 30 // of a worker
	transferTimeout = 20 * time.Second
)

// Server serves the page.
type Server struct {
	Source
	// Worker makes a command that calls Work on its standard input and output.
	Worker func() *exec.Cmd

	pool *pool
}

// Listen listens on a port of loopback, or with 0 on any that is free.
func Listen(port int) (net.Listener, error) {
	return net.Listen("tcp4", fmt.Sprint("127.0.0.1:", port))
}

// Serve answers until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	s.pool = newPool(s.Worker)
	defer s.pool.close()
	files, err := fs.Sub(static, "static")
	if err != nil {
		return err
	}
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(files))
	routes.HandleFunc("POST /api/start", s.start)
	routes.HandleFunc("POST /api/{route}", s.relay)
	server := &http.Server{
		Handler: guard(listener.Addr().(*net.TCPAddr).Port, routes), BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: transferTimeout, WriteTimeout: transferTimeout, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve reports what matters
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// relay has a worker answer a request, and passes its lines on as they come.
func (s *Server) relay(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("route")
	route, ok := routeNamed(name)
	if !ok {
		refuse(w, http.StatusNotFound, errors.New("there is no such route"))
		return
	}
	ctx, cancel := context.WithTimeoutCause(r.Context(), route.timeout, timeoutError(route.timeout))
	defer cancel()
	// A request waits with its body unread, so that those which wait hold no memory.
	release, err := s.pool.acquire(ctx)
	if err != nil {
		refuse(w, http.StatusServiceUnavailable, err)
		return
	}
	defer release()
	connection := http.NewResponseController(w)
	_ = connection.SetReadDeadline(time.Now().Add(transferTimeout)) // a closed connection fails the read too
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if err != nil {
		refuse(w, http.StatusRequestEntityTooLarge, fmt.Errorf("a request must arrive whole, and hold at most %d MB", maxBodyBytes>>20))
		return
	}
	err = s.pool.run(ctx, name, body, func(line []byte) error { return send(w, line) })
	if err != nil {
		reply(w, message{Error: note.Say(err, wording.Controls)})
	}
}

func timeoutError(timeout time.Duration) error {
	return fmt.Errorf("this takes more than the %g seconds that the page allows: the command line has no such limit", timeout.Seconds())
}

// A message is a line of a response. Any number tell of progress, and then one has the answer or the error.
type message struct {
	Progress float64 `json:"progress,omitempty"`
	Answer   any     `json:"answer,omitempty"`
	Error    string  `json:"error,omitempty"`
	Marks    []mark  `json:"marks,omitempty"` // where the error lies in the model's text
}

func (m message) line() []byte {
	line, err := json.Marshal(m)
	if err != nil {
		return message{Error: note.Say(err, wording.Controls)}.line()
	}
	return append(line, '\n')
}

func send(w http.ResponseWriter, line []byte) error {
	connection := http.NewResponseController(w)
	_ = connection.SetWriteDeadline(time.Now().Add(transferTimeout)) // a closed connection fails the write too
	if _, err := w.Write(line); err != nil {
		return err
	}
	return connection.Flush()
}

func reply(w http.ResponseWriter, m message) { _ = send(w, m.line()) } // it fails only if nobody is left to tell

func refuse(w http.ResponseWriter, status int, why error) {
	w.WriteHeader(status)
	reply(w, message{Error: why.Error()})
}
