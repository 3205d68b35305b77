package cli

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"reflect"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/web"
)

// defaultPort is the year of Kermack and McKendrick's paper. A browser keeps edits by the port, so it should stay the same.
const defaultPort = 1927

type serveCommand struct {
	flags            *pflag.FlagSet
	data             dataFlags
	dataPath, workIn string
	port             int
	noOpen           bool
}

func newServe() *cobra.Command {
	var c serveCommand
	command := &cobra.Command{
		Use:   "serve [MODEL]",
		Short: "Explore a model in a browser",
		Example: `  kermack serve
  kermack serve boarding_school
  kermack serve mine.epi --data counties.csv --where county=Whitman --column cases=total --cumulative cases`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			return oneModel(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("work-in") {
				web.Work(os.Stdin, os.Stdout, c.workIn)
				return nil
			}
			return c.run(command.Context(), append(args, service.DefaultExample)[0])
		},
	}
	f := command.Flags()
	f.IntVar(&c.port, "port", defaultPort, "the `PORT` on loopback, or 0 for any that is free")
	f.BoolVar(&c.noOpen, "no-open", false, "do not open a browser")
	f.StringVar(&c.dataPath, "data", "", "show the data in a `FILE` over the curves")
	f.StringVar(&c.workIn, "work-in", "", "be a worker of a server whose models may read this `FOLDER`")
	f.Lookup("work-in").Hidden = true
	c.flags = f
	c.data.register(command)
	return command
}

func (c *serveCommand) run(ctx context.Context, name string) error {
	signal.Reset(syscall.SIGPIPE) // which ends other commands, but here means only that a page has stopped listening
	source, err := c.source(ctx, name)
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	listener, err := c.listen()
	if err != nil {
		return err
	}
	address, folder := fmt.Sprintf("http://%s/", listener.Addr()), source.Folder()
	fmt.Println(address)
	tell("the explorer is at that address until Ctrl-C")
	if !c.noOpen && isTerminal(os.Stdout) {
		go openBrowser(address)
	}
	server := web.Server{Source: source, Worker: func() *exec.Cmd {
		worker := exec.Command(self, "serve", "--work-in="+folder)
		worker.Stderr = os.Stderr
		return worker
	}}
	return server.Serve(ctx, listener)
}

// source reads what is to be served. A model with errors is, and so are data that need more choices: the page is the place to mend them.
func (c *serveCommand) source(ctx context.Context, name string) (source web.Source, err error) {
	source.Model = name
	if !service.IsExample(name) {
		if _, err := service.ModelText(name); err != nil {
			return source, err
		}
	}
	if c.dataPath == "" {
		if !reflect.ValueOf(c.data.selection).IsZero() {
			err = usageErrorf("the flags that choose rows and columns need a file: add --data FILE")
		}
		return source, err
	}
	if err := c.data.selection.Check(); err != nil {
		return source, err
	}
	source.Data, err = interruptible(ctx, func() (*web.DataFile, error) {
		file, err := readDataFile(c.dataPath)
		if len(file.Bytes) > web.MaxDataBytes {
			err = fmt.Errorf("%s is larger than the %d MB that the page takes: cut it down with kermack data --out", c.dataPath, web.MaxDataBytes>>20)
		}
		return &web.DataFile{Name: c.dataPath, Bytes: file.Bytes, Selection: c.data.selection}, err
	})
	return source, err
}

func (c *serveCommand) listen() (net.Listener, error) {
	if c.port < 0 || c.port > 65535 {
		return nil, usageErrorf("--port must lie between 0 and 65535")
	}
	listener, err := web.Listen(c.port)
	if err != nil && !c.flags.Changed("port") {
		tell("note: port %d is taken, so this has another, where the browser has none of your earlier edits", c.port)
		return web.Listen(0)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: choose another --port, or 0 for any that is free", err)
	}
	return listener, nil
}

func openBrowser(address string) {
	opener := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		opener = exec.Command("open", address)
	case "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	if opener.Run() != nil {
		tell("note: no browser opened, so go to the address in one")
	}
}
