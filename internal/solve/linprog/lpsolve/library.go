package lpsolve

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// pathVariable names the environment variable that gives the library's file.
const pathVariable = "RELBOUND_LPSOLVE"

// ErrMissing is wrapped by the error for a library that cannot be loaded.
var ErrMissing = errors.New("the lp_solve 5.5 library cannot be loaded")

// library holds the functions of lp_lib.h that are used. There, int has 32 bits, MYBOOL is one
// byte, and arrays are indexed from 1.
type library struct {
	version       func(major, minor, release, build *int32)
	makeLP        func(rows, columns int32) uintptr
	deleteLP      func(lp uintptr)
	resizeLP      func(lp uintptr, rows, columns int32) bool
	setVerbose    func(lp uintptr, level int32)
	setConstrType func(lp uintptr, row, kind int32) bool
	setRH         func(lp uintptr, row int32, value float64) bool
	setRHRange    func(lp uintptr, row int32, width float64) bool
	addColumnEx   func(lp uintptr, count int32, values *float64, rows *int32) bool
	setBounds     func(lp uintptr, column int32, lower, upper float64) bool
	putAbortFunc  func(lp, callback, handle uintptr)
	solve         func(lp uintptr) int32
	setBasis      func(lp uintptr, basis *int32, nonbasic bool) bool
	getBasis      func(lp uintptr, basis *int32, nonbasic bool) bool
	getDuals      func(lp uintptr, duals *float64) bool

	abortCallback uintptr
}

func (l *library) symbols() map[string]any {
	return map[string]any{
		"lp_solve_version": &l.version, "make_lp": &l.makeLP, "delete_lp": &l.deleteLP, "resize_lp": &l.resizeLP,
		"set_verbose": &l.setVerbose, "set_constr_type": &l.setConstrType, "set_rh": &l.setRH,
		"set_rh_range": &l.setRHRange, "add_columnex": &l.addColumnEx, "set_bounds": &l.setBounds,
		"put_abortfunc": &l.putAbortFunc, "solve": &l.solve, "set_basis": &l.setBasis, "get_basis": &l.getBasis,
		"get_dual_solution": &l.getDuals,
	}
}

// load opens the file that the environment names, or else the first of the usual ones that works.
func load() (*library, error) {
	paths := usualPaths()
	if path := os.Getenv(pathVariable); path != "" {
		paths = []string{path}
	}
	var reasons []string
	for _, path := range paths {
		l, err := open(path)
		if err == nil {
			return l, nil
		}
		if _, statErr := os.Stat(path); statErr == nil || len(paths) == 1 {
			reasons = append(reasons, " ("+err.Error()+")")
		}
	}
	return nil, fmt.Errorf("%w%s; install it (Debian, Ubuntu: apt-get install lp-solve; macOS: brew install lp_solve), "+
		"set %s to its file, or use the builtin engine, which gives the same bounds", ErrMissing, strings.Join(reasons, ""), pathVariable)
}

func open(path string) (*library, error) {
	l := new(library)
	if err := l.bind(path); err != nil {
		return nil, err
	}
	var major, minor, release, build int32
	if l.version(&major, &minor, &release, &build); major != 5 || minor != 5 {
		return nil, fmt.Errorf("%s is version %d.%d", path, major, minor)
	}
	return l, nil
}
