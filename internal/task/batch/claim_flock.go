//go:build linux || darwin || freebsd || netbsd || openbsd

package batch

import (
	"errors"
	"os"
	"syscall"
)

// claim locks a file until it is closed or the process ends, however it ends. It reports false
// only if someone else holds the lock: some network file systems have no locks, and must still work.
func claim(file *os.File) bool {
	return !errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
