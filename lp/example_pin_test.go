package lp_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// A bound is a rational, so a test of your own can pin it with no tolerance.
// In a test, use t.Context, t.Fatal and t.Errorf.
func ExampleSolve_regressionTest() {
	m, err := model.Load("../testdata/cases/diodes-3-parallel.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Solve(context.Background(), m, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if want := big.NewRat(3, 10); result.Status != lp.Optimal || result.Min.Cmp(want) != 0 {
		log.Fatalf("the worst case is %v (%s), want %v", result.Min, result.Status, want)
	}
	fmt.Println("the worst case is still", result.Min)
	// Output: the worst case is still 3/10
}
