package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/ui/cli"
)

// manual writes a page for kermack, and one for each of its commands.
func manual(s stamp) ([]file, error) {
	root := cli.Commands()
	root.Use += " COMMAND"
	root.InitDefaultVersionFlag()
	var pages []file
	for _, command := range append(slices.Clone(root.Commands()), root) {
		if !command.IsAvailableCommand() {
			continue
		}
		describe(command)
		var page bytes.Buffer
		header := &doc.GenManHeader{Section: "1", Date: &s.date, Source: "kermack " + s.version, Manual: "kermack manual"}
		if err := doc.GenMan(command, header, &page); err != nil {
			return nil, err
		}
		pages = append(pages, file{name: strings.ReplaceAll(command.CommandPath(), " ", "-") + ".1", data: page.Bytes()})
	}
	return pages, nil
}

// describe gives a command the Markdown of its page. It lists the flags as
// --help does and hides them from cobra, which would write --runs=0 for --runs N.
func describe(command *cobra.Command) {
	command.DisableAutoGenTag = true
	command.Long = escapeMarkdown(cmp.Or(command.Long, command.Short+".")) + "\n\n"
	for _, child := range command.Commands() {
		if child.IsAvailableCommand() {
			command.Long += definition(child.Name(), "", child.Short)
		}
	}
	command.Use += " [flags]"
	command.Long += "# OPTIONS\n\n"
	command.InitDefaultHelpFlag()
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		placeholder, usage := pflag.UnquoteUsage(flag)
		if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
			usage += " (default " + flag.DefValue + ")"
		}
		if !flag.Hidden {
			command.Long += definition("--"+flag.Name, placeholder, usage)
		}
		flag.Hidden = true
	})
}

func definition(term, argument, text string) string {
	return fmt.Sprintf("**%s** %s\n: %s\n\n", term, escapeMarkdown(argument), escapeMarkdown(text))
}

// escapeMarkdown keeps text from being read as Markdown.
var escapeMarkdown = strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "[", `\[`, "<", `\<`).Replace
