package main

import (
	"bytes"
	"errors"

	"github.com/kermack/kermack/internal/ui/cli"
)

// completion holds a script for each shell, by the name under which that shell looks for it.
type completion struct{ bash, zsh, fish file }

func completionScripts() (completion, error) {
	var bash, zsh, fish bytes.Buffer
	root := cli.Commands()
	err := errors.Join(root.GenBashCompletionV2(&bash, true), root.GenZshCompletion(&zsh), root.GenFishCompletion(&fish, true))
	return completion{
		bash: file{name: "kermack", data: bash.Bytes()},
		zsh:  file{name: "_kermack", data: zsh.Bytes()},
		fish: file{name: "kermack.fish", data: fish.Bytes()},
	}, err
}
