package problem

import "testing"

func TestPointMapKeepsPointsApart(t *testing.T) {
	components := []Component{{States: make([]string, 3)}, {States: make([]string, 200)}}
	for expected, dense := range map[int]bool{1: false, 600: true} {
		m := NewPointMap[int](components, expected)
		if (m.dense != nil) != dense {
			t.Fatalf("for %d points, dense is not %v", expected, dense)
		}
		at := func(j int) Point { return Point{uint16(j % 3), uint16(j / 3)} }
		for j := 0; j < 600; j += 2 {
			m.Set(at(j), j)
		}
		for j := range 600 {
			if got, want := m.Get(at(j)), j*(1-j%2); got != want {
				t.Fatalf("dense %v: %v holds %d, want %d", dense, at(j), got, want)
			}
		}
	}
}
