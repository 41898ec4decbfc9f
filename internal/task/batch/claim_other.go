//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package batch

import "os"

// claim takes no lock on a system without flock.
func claim(*os.File) bool { return true }
