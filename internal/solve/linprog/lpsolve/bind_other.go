//go:build !((linux || darwin) && (amd64 || arm64))

package lpsolve

import "errors"

func usualPaths() []string { return []string{"lpsolve55"} }

func (*library) bind(string) error {
	return errors.New("it is loaded on 64-bit Linux and macOS only")
}
