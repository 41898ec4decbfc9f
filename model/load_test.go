package model_test

import (
	"testing"

	"github.com/relbound/relbound/internal/testmodel"
)

func TestSamplesLoad(t *testing.T) {
	for _, file := range append(testmodel.Files(t, "cases/*.yaml"), testmodel.Files(t, "bench/*.yaml")...) {
		if m := testmodel.Load(t, file); len(m.Components()) == 0 {
			t.Errorf("%s has no components", file)
		}
	}
}
