package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/examples"
)

// prepareCompletion has a shell offer models to each command whose first argument is one, and describe flags as --help does.
func prepareCompletion(root *cobra.Command) {
	for _, command := range root.Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) { _, f.Usage = pflag.UnquoteUsage(f) })
		if use := strings.Fields(command.Use); len(use) > 1 && strings.Trim(use[1], "[]") == "MODEL" {
			command.ValidArgsFunction = offerModels
		}
	}
}

// offerModels lists the examples and the models of this folder. A shell cannot add
// its own search to such a list, so it is asked to search only where the list is empty.
func offerModels(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	files, _ := filepath.Glob("*.epi") // the pattern is sound
	names := slices.DeleteFunc(append(files, examples.Names()...), func(name string) bool { return !strings.HasPrefix(name, typed) })
	if len(names) == 0 {
		return []string{"epi"}, cobra.ShellCompDirectiveFilterFileExt
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
