// Command extras writes the shell completions and the man pages of a release into the folder extras.
package main

import (
	"errors"
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"github.com/relbound/relbound/internal/cli"
)

func main() {
	root := cli.NewRootCommand()
	root.DisableAutoGenTag = true
	err := errors.Join(
		os.RemoveAll("extras"), os.MkdirAll("extras/man", 0o777), os.MkdirAll("extras/completions", 0o777),
		root.GenBashCompletionFileV2("extras/completions/relbound.bash", true),
		root.GenZshCompletionFile("extras/completions/_relbound"),
		root.GenFishCompletionFile("extras/completions/relbound.fish", true),
		root.GenPowerShellCompletionFileWithDesc("extras/completions/relbound.ps1"),
		doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "relbound", Manual: "User commands"}, "extras/man"),
	)
	if err != nil {
		log.Fatal(err)
	}
}
