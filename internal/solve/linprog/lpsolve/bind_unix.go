//go:build (linux || darwin) && (amd64 || arm64)

package lpsolve

import (
	"runtime"
	"sync"

	"github.com/ebitengine/purego"
)

func usualPaths() []string {
	if runtime.GOOS == "darwin" {
		return []string{"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib", "/opt/local/lib/liblpsolve55.dylib"}
	}
	return []string{"/usr/lib/lp_solve/liblpsolve55.so", "/usr/local/lib/liblpsolve55.so", "liblpsolve55.so"}
}

// abortCallback is made once, because a process can only ever make a limited number.
var abortCallback = sync.OnceValue(func() uintptr { return purego.NewCallback(shouldAbort) })

func (l *library) bind(path string) error {
	handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return err
	}
	for name, function := range l.symbols() {
		address, err := purego.Dlsym(handle, name)
		if err != nil {
			return err
		}
		purego.RegisterFunc(function, address)
	}
	l.abortCallback = abortCallback()
	return nil
}
