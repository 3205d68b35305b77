// Command kermack simulates epidemic models that are written as the arrows of their diagrams.
package main

import (
	"os"

	"github.com/kermack/kermack/internal/ui/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
