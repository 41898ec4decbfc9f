//go:build linux && (amd64 || arm64)

package main

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
)

// sequences sets the bounds of all sequences of each plant beside SCRAM's independent values.
// SCRAM lists cut sets too unless their order is limited, so it is run both ways.
func (b *bench) sequences() error {
	plants, err := filepath.Glob(corpus("plant", "*.xml"))
	if err != nil || plants == nil {
		return errors.New("set RELBOUND_CORPUS to the folder that holds plant/")
	}
	frequency := regexp.MustCompile(`(?s)<frequency>.*?</frequency>`) // which SCRAM refuses
	printHeader("Plant", "relbound", "SCRAM", "SCRAM, cut sets of order 1")
	for _, plant := range plants {
		text, err := os.ReadFile(plant)
		if err != nil {
			return err
		}
		if err := os.WriteFile(b.path("plant.xml"), frequency.ReplaceAll(text, nil), 0o600); err != nil {
			return err
		}
		scram := []string{"scram", "--bdd", "--probability", "true", "-o", os.DevNull, b.path("plant.xml")}
		ours := b.measure([]string{b.program, "sequences", plant, "--format", "json"}) // fails unless every bound is verified and attained
		printRow(filepath.Base(plant), ours.String(), b.measure(scram).String(), b.measure(append(scram, "--limit-order", "1")).String())
	}
	return nil
}
