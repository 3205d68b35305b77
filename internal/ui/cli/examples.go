package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/syntax"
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
			text, ok := examples.Text(strings.TrimSuffix(args[0], ".epi"))
			if raw, isData := examples.Data(args[0]); isData {
				text = string(raw)
			} else if !ok {
				return wrongCallf("there is no example %s: %s", args[0], spell.Hint(args[0], examples.Names()))
			}
			_, err := os.Stdout.WriteString(text)
			return err
		},
	}
}

func listExamples() error {
	var rows [][]string
	for _, name := range examples.Names() {
		text, _ := examples.Text(name)
		file, _ := syntax.Parse(name, text)
		rows = append(rows, []string{name, file.Title})
		if _, hasData := examples.Data(name + ".csv"); hasData {
			rows = append(rows, []string{name + ".csv", "its data, for fit"})
		}
	}
	_, err := os.Stdout.WriteString(table.Align(rows, 2))
	return err
}
