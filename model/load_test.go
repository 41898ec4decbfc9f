package model_test

import (
	"errors"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/dev/testmodel"
	"github.com/relbound/relbound/model"
)

func TestLoadWith(t *testing.T) {
	m, err := model.LoadWith(model.Options{
		Stdin: strings.NewReader("time: 1\ncomponents: {X: {uniform: {from: 0, to: 4}}}\nsystem: X"),
		Time:  big.NewRat(3, 1), Event: "not X", MaxPoints: 5, MaxNodes: 6,
	}, "-")
	testmodel.NoError(t, err)
	want := []model.Component{{Name: "X", States: []string{">3", "<=3"}}}
	if got := m.Components(); !reflect.DeepEqual(got, want) || m.Quantity() != "event" || m.Worst() != model.Max {
		t.Errorf("got %v, bounding %s", got, m.Quantity())
	}
	if got := problem.Of(m).Limits; got != (problem.Limits{Points: 5, Nodes: 6}) {
		t.Errorf("the limits are %v", got)
	}
	if _, err := model.LoadWith(model.Options{MaxNodes: -1}, testmodel.Path("cases", "power.yaml")); err == nil {
		t.Error("a negative limit was accepted")
	}
}

func TestLimitsAreRecognised(t *testing.T) {
	if _, err := model.Parse("m", []byte("components: {A: 1e-99999999}\nsystem: A")); !errors.Is(err, model.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
