package sequences

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/task/load"
	"github.com/relbound/relbound/internal/task/modelled"
	"github.com/relbound/relbound/lp"
)

func TestRowsAreWhatEachSequenceGivesAlone(t *testing.T) {
	tree, err := os.ReadFile("../../../testdata/trip.xml")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	twice := strings.Replace(string(tree), "<opsa-mef>", `<opsa-mef><define-initiating-event name="Fire" event-tree="Cooling"/>`, 1)
	if err := os.WriteFile(filepath.Join(folder, "trip.xml"), []byte(twice), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, keys := range []string{
		"", "beta: 0.1", "given: Valve=up", "given: PumpA=down\nbeta: 0.5", "dependent: []", "dependent: [PumpA, PumpB]\nbeta: 0.2",
		"dependent: {a: [PumpA, PumpB], b: {members: [Power, Valve], beta: 0.3}}", "known: ['P(NoBleed and PumpA=down) <= 0.002']",
		"dependent: [Power, Valve]\npoints: [{max_ratio: 2}]",
	} {
		file := filepath.Join(folder, "model.yaml")
		if err := os.WriteFile(file, []byte("import: trip.xml\n"+keys), 0o600); err != nil {
			t.Fatal(err)
		}
		rows := solveFile(t, file, modelfile.Options{})
		if len(rows) != 6 || rows[0].Frequency != nil || rows[3].Frequency == nil {
			t.Fatalf("%q: got %v", keys, rows)
		}
		for _, row := range rows {
			m, err := load.Model(modelfile.Options{Sequences: []string{row.Initiator + "." + row.Name}}, file)
			if err != nil || row.Err != nil {
				t.Fatal(keys, err, row.Err)
			}
			r, err := lp.Solve(context.Background(), m, lp.Options{Gap: new(big.Rat)})
			if err != nil {
				t.Fatal(err)
			}
			own, err := modelled.Of(context.Background(), problem.Of(m), 0)
			got, want := fmt.Sprint(row.Result.Min, row.Result.Independent, row.Result.Max, row.Modelled), fmt.Sprint(r.Min, r.Independent, r.Max, own)
			if err != nil || got != want {
				t.Errorf("%q, %s: got %s, want %s, %v", keys, row.Name, got, want, err)
			}
		}
	}
}
