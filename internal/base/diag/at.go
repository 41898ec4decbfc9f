package diag

import (
	"errors"
	"fmt"
)

// At places an error that was made without knowing where its text stood, such as that of a
// number. An Error that has a line keeps its own place; a nil error stays nil.
func At(pos Pos, err error) error {
	if err == nil || pos == (Pos{}) {
		return err
	}
	bad, ok := errors.AsType[*Error](err)
	switch {
	case !ok:
		return fmt.Errorf("%s: %w", pos, err)
	case bad.Pos.Line != 0:
		return err
	}
	return &Error{Pos: pos, Cause: bad.Cause, Advice: bad.Advice}
}
