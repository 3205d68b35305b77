// Package cli is the command line: a file for each command, and the flags and
// outputs that they share.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/wording"
)

// The exit codes.
const (
	exitFailed    = 1
	exitWrongCall = 2
)

// wrongCall marks a fault in the command line itself.
type wrongCall struct{ error }

func (w wrongCall) Unwrap() error { return w.error }

func wrongCallf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// asWrongCall blames the command line for err, if there is one.
func asWrongCall(err error) error {
	if err == nil {
		return nil
	}
	return wrongCall{err}
}

// Main runs a command and returns its exit code.
func Main(args []string) int {
	putOffCollection()
	// A closed pipe, as after head, ends the work as Ctrl-C does, and leaves no temporary files.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	defer stop()
	context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt) }) // a second Ctrl-C kills

	root, started := newRoot(), false
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		_, err := simd.Chosen()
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
	if _, wrong := errors.AsType[wrongCall](err); wrong || note.KindOf(err) == note.Usage {
		return exitWrongCall
	} else if !started {
		tell("see %s --help", command.CommandPath())
		return exitWrongCall
	}
	return exitFailed
}

// errorText leaves a message that begins with its place as it is, for editors to follow.
func errorText(err error) string {
	if _, many := errors.AsType[syntax.Diagnostics](err); many {
		return note.Say(err, wording.Flags)
	}
	if d, ok := errors.AsType[*syntax.Diagnostic](err); ok && d.Pos.Known() {
		return note.Say(err, wording.Flags)
	}
	return "kermack: " + note.Say(err, wording.Flags)
}

// tell writes a line to standard error.
func tell(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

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
	if set, err := simd.Chosen(); err == nil {
		return release() + ", vector instructions: " + set.Name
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

// oneModel checks the arguments of a command that takes a model.
func oneModel(_ *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("name a model: a .epi file, or one that kermack examples lists")
	case len(args) > 1:
		return fmt.Errorf("expected one model, but %q follows it: a list has commas and no spaces, and a value with spaces needs quotes", args[1])
	}
	return nil
}
