package model_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/relbound/relbound/model"
)

func ExampleLoad() {
	m, err := model.Load("../testdata/cases/diodes-2-series.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Quantity(), m.Components())
	// Output: system [{D1 [correct open short]} {D2 [correct open short]}]
}

func ExampleNew() {
	m, err := model.New(model.Spec{
		Components: []model.Marginal{
			{Name: "Line", Up: "0.9"},
			{Name: "Breaker", States: []model.State{{Name: "closed", P: "rest"}, {Name: "stuck", P: "1e-4"}}},
		},
		Failure: "Line=down and Breaker=stuck",
		Known:   []string{"P(Breaker=stuck | Line=down) <= 5e-4"},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the worst case is the", m.Worst(), "of the", m.Quantity())
	// Output: the worst case is the max of the failure
}

func ExampleGroups() {
	m, err := model.LoadWith(model.Options{
		Groups: &model.Groups{
			{Name: "pumps", Members: []string{"PumpA", "PumpB"}},
			{Name: "diesels", Members: []string{"DieselA", "DieselB"}, Beta: "0.1"},
		},
		Beta:   big.NewRat(1, 20),
		Given:  "ValveA=down",
		Target: big.NewRat(1, 10),
	}, "../testdata/groups/two-trains.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Groups(), m.Target())
	// Output: [{pumps [PumpA PumpB] 0.05} {diesels [DieselA DieselB] 0.1}] 1/10
}

func ExamplePosition() {
	_, err := model.Parse("pumps.yaml", []byte("components: {Pump: 0.9}\nsystem: not Pmup"))
	fmt.Println(model.Position(err))
	fmt.Println(err)
	// Output:
	// pumps.yaml 2 13
	// pumps.yaml:2:13: "Pmup" is not a known component or event; did you mean "Pump"?
}
