// Relbound finds the exact lowest and highest reliability of a system over all joint
// distributions that fit what is known of its components. Run "relbound help" for its commands.
package main

import (
	"os"

	"github.com/relbound/relbound/internal/cli"
)

func main() { os.Exit(cli.Main()) }
