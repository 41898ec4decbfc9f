// Relbound finds the exact lowest and highest reliability of a system over all joint
// distributions that fit what is known of its components. Run "relbound help" for its commands.
package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/relbound/relbound/internal/cli"
)

func main() {
	delayFirstCollection()
	os.Exit(cli.Main())
}

// delayFirstCollection lets a small job end without a garbage collection. The libraries' tables
// nearly fill the runtime's first 4 MiB, and collecting them would take longer than the job.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(250)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
