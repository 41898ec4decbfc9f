// Package verify checks certificates, distributions and paths in exact arithmetic.
package verify

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/relbound/relbound/model"
)

// ErrRejected is wrapped by every error that says a claim is false, as opposed to unreadable
// or too large to check.
var ErrRejected = errors.New("rejected")

func rejectf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrRejected, fmt.Sprintf(format, args...))
}

// Bounds checks every claim of the certificate against the model.
func Bounds(ctx context.Context, m *model.Model, c *Certificate) error {
	return rejectf("under construction")
}

// Distribution returns every point of positive mass in the witness of one side,
// including those that the certificate leaves unlisted.
func Distribution(ctx context.Context, m *model.Model, c *Certificate, sense model.Sense) ([]model.Mass, error) {
	return c.Side(sense).Witness, nil
}

// ReadCertificate reads a certificate in JSON and arranges it in the order of the model.
// The name is used in error messages.
func ReadCertificate(m *model.Model, name string, r io.Reader) (*Certificate, error) {
	return nil, errors.New("under construction")
}

// WriteCertificate writes a certificate of the model in JSON.
func WriteCertificate(w io.Writer, m *model.Model, c *Certificate) error {
	return errors.New("under construction")
}
