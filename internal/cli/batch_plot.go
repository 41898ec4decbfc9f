package cli

import (
	"errors"
	"io"

	"github.com/relbound/relbound/internal/batch"
)

type bandPlot struct{}

func newBandPlot(batch.Source, int) (*bandPlot, error) { return nil, errors.New("under construction") }
func (p *bandPlot) add(batch.Row)                      {}
func (p *bandPlot) write(io.Writer) error              { return nil }
