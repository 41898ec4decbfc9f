// Package load reads a model with every option that the command line has, which is more than
// package model offers.
package load

import (
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/solve/varorder"
	"github.com/relbound/relbound/model"
)

// Model reads one YAML or JSON file, or the files of one model in another format.
func Model(options modelfile.Options, files ...string) (*model.Model, error) {
	return seal(modelfile.Load(files, options))
}

// Parse is Model for files that have been read.
func Parse(options modelfile.Options, files ...input.File) (*model.Model, error) {
	return seal(modelfile.Parse(files, options))
}

func seal(p *problem.Problem, err error) (*model.Model, error) {
	if err != nil {
		return nil, err
	}
	p.Orders = varorder.Heuristics{}
	return problem.Seal[model.Model](p), nil
}
