package theta_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
	"github.com/relbound/relbound/theta"
	"github.com/relbound/relbound/verify"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// The path from independence to the worst case of two lines that are both needed.
func ExampleBuild() {
	ctx := context.Background()
	m, err := model.Parse("lines.yaml", []byte("components: {A: 0.9, B: 0.8}\nsystem: A and B"))
	check(err)
	result, err := lp.Solve(ctx, m, lp.Options{})
	check(err)
	worst, err := verify.Distribution(ctx, m, result.Certificate, model.Min)
	check(err)

	path, err := theta.Build(ctx, m, worst)
	check(err)
	_, err = verify.Path(ctx, m, path, func(move theta.Move) error {
		fmt.Printf("%v from %v to %v gives %v\n", move.Theta, move.From, move.To, move.Value)
		return nil
	})
	check(err)
	// Output: 1/50 from [[0 0] [1 1]] to [[0 1] [1 0]] gives 7/10
}

// A result from a floating-point program is mended, found to be stalled, and led on to the optimum.
func Example_crossCheck() {
	ctx := context.Background()
	m, err := model.Parse("vote.yaml", []byte("components: {A: 2/3, B: 2/3, C: 2/3}\nsystem: atleast(2, A, B, C)"))
	check(err)
	claimed := []model.Mass{
		{At: model.Point{0, 0, 0}, P: new(big.Rat).SetFloat64(2.0 / 3)},
		{At: model.Point{1, 1, 1}, P: new(big.Rat).SetFloat64(1.0 / 3)},
	}

	assessment, err := verify.Assess(ctx, m, claimed)
	check(err)
	fmt.Println(assessment.Violations[0])
	start, err := theta.Repair(ctx, m, claimed)
	check(err)

	move, err := theta.Improve(ctx, m, start, model.Min, nil)
	check(err)
	fmt.Println("an improving move:", move)

	result, err := lp.Solve(ctx, m, lp.Options{})
	check(err)
	worst, err := verify.Distribution(ctx, m, result.Certificate, model.Min)
	check(err)
	path, err := theta.Between(ctx, m, start, worst)
	check(err)
	end, err := verify.Path(ctx, m, path, nil)
	check(err)
	fmt.Println("several moves lead to", end.Value)
	// Output:
	// the marginal P(A=up) is ≈0.6666666667, which is ≈3.700743415e-17 short of 2/3
	// an improving move: <nil>
	// several moves lead to 1/2
}

// A climb need not reach the optimum, which here is 7/10.
func ExampleClimb() {
	ctx := context.Background()
	m, err := model.Parse("power.yaml", []byte("components: {A: 0.9, B: 0.8, C: 0.7}\nsystem: atleast(2, A, B, C)"))
	check(err)
	path, stop, err := theta.Climb(ctx, m, model.Min, theta.ClimbOptions{Seed: 1})
	check(err)
	end, err := verify.Path(ctx, m, path, nil)
	check(err)
	fmt.Println("at", end.Value, stop)
	// Output: at 357/500 no pair of points gave a gain
}
