// Package cli is the command line. A command turns its flags into a request to package service, and
// hands the result to package present for words, tables and figures. It has no defaults of its own.
//
// Each command has a file, and a line in newRoot. The files named *flags.go hold the flags that commands
// share. output.go, tables.go and charts.go write results, and console.go writes to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// The exit codes.
const (
	exitFailed = 1
	exitUsage  = 2
)

// Main runs a command and returns its exit code.
func Main(args []string) int {
	deferGarbageCollection()
	// A closed pipe, as after head, ends the work as Ctrl-C does, and leaves no temporary files.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	defer stop()
	context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt) }) // a second Ctrl-C kills

	root := newRoot()
	started := false
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		_, err := service.InstructionSet()
		started = err == nil
		return err
	}
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		prepareCompletion(root)
	}
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, syscall.EPIPE):
		return exitFailed
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	tell("%s", errorText(err))
	switch {
	case note.KindOf(err) == note.Usage:
		return exitUsage
	case !started:
		tell("see %s --help", command.CommandPath())
		return exitUsage
	}
	return exitFailed
}

// Commands returns the tree of commands, from which a release writes manual pages and completion scripts.
func Commands() *cobra.Command { return newRoot() }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "kermack",
		Short: "Simulate epidemic models that are written as the arrows of their diagrams",
		Example: `  kermack run pullman --scenario all --out pullman.png
  kermack examples sir > mine.epi && kermack run mine.epi`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(suggestFlag)
	cobra.EnableCommandSorting = false
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, command := range commands {
			command.GroupID = title
		}
		root.AddCommand(commands...)
	}
	group("Simulate", newExamples(), newCheck(), newRun(), newSweep())
	group("Understand", newAnalyze(), newSensitivity(), newOptimize())
	group("Meet data", newData(), newEstimate(), newRt(), newFit(), newForecast(), newScore())
	group("Show and scale", newServe(), newReport(), newMerge())
	return root
}

func release() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func version() string {
	if set, err := service.InstructionSet(); err == nil {
		return release() + ", vector instructions: " + set
	}
	return release()
}

func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	if nearest, ok := spell.Nearest(unknown.GetSpecifiedName(), names); ok {
		return fmt.Errorf("%w: did you mean --%s?", err, nearest)
	}
	return err
}

// deferGarbageCollection lets the heap reach 32 MB before garbage is first collected. From Go's 4 MB,
// collecting takes a quarter of the time in which a large model is read and compiled.
func deferGarbageCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
