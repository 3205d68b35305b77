package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/spell"
)

func newExamples() *cobra.Command {
	return &cobra.Command{
		Use:       "examples [NAME]",
		Short:     "List the built-in models, or print one to start from",
		Example:   "  kermack examples\n  kermack examples pullman > mine.epi",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: examples.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples()
			}
			return printExample(args[0])
		},
	}
}

func printExample(name string) error {
	for _, e := range service.Examples() {
		if name == e.Name || name == e.Name+".epi" {
			_, err := os.Stdout.WriteString(e.Text)
			return err
		}
		if name == e.Name+".csv" && e.Data != nil {
			_, err := os.Stdout.Write(e.Data)
			return err
		}
	}
	return usageErrorf("there is no example %s: %s", name, spell.Hint(name, examples.Names()))
}

func listExamples() error {
	var rows [][]string
	for _, e := range service.Examples() {
		rows = append(rows, []string{e.Name, e.Title})
		if e.Data != nil {
			rows = append(rows, []string{e.Name + ".csv", "its data, for fit"})
		}
	}
	_, err := os.Stdout.WriteString(table.Align(rows, 2))
	return err
}
