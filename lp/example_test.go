package lp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

func ExampleSolve() {
	m, err := model.New(model.Spec{
		Components: []model.Marginal{{Name: "A", Up: "0.9"}, {Name: "B", Up: "0.8"}, {Name: "C", Up: "0.7"}},
		System:     "atleast(2, A, B, C)",
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Solve(context.Background(), m, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Min.RatString(), result.Independent.RatString(), result.Max.RatString())
	// Output: optimal 7/10 451/500 1
}

func ExampleExplain() {
	m, err := model.Parse("pair.yaml", []byte(`components:
  A: 0.9
  B: 0.8
system: A or B
known:
  - P(A=down and B=down) = 0.15
`))
	if err != nil {
		log.Fatal(err)
	}
	conflict, err := lp.Explain(context.Background(), m, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range conflict {
		fmt.Printf("%s:%d: %s\n", c.File, c.Line, c.Text)
		if c.Min != nil {
			fmt.Println("  can be from", c.Min.RatString(), "to", c.Max.RatString())
		}
	}
	// Output:
	// pair.yaml:2: A: 0.9
	// pair.yaml:6: P(A=down and B=down) = 0.15
	//   can be from 0 to 1/10
}
