package number

import "testing"

// The expected digits are those of Python's decimal module.
func TestSurd(t *testing.T) {
	for _, c := range []struct{ a, b, c, down, up string }{
		{"0", "1", "2", "1.414213562", "1.414213563"},
		{"1", "-1", "2", "-0.4142135624", "-0.4142135623"},
		{"1/7", "1/3", "4/9", "23/63", "23/63"},
		{"1/3", "0", "2", "1/3", "1/3"},
		{"-1.4142135623730950488016887242096980785696718753769", "1", "2", "4.807317667e-50", "4.807317668e-50"},
	} {
		a, _ := Parse(c.a)
		b, _ := Parse(c.b)
		square, _ := Parse(c.c)
		for rounding, text := range map[Rounding]string{Down: c.down, Up: c.up} {
			want, _ := Parse(text)
			if got := rounding.Surd(a, b, square, 10); got.Cmp(want) != 0 {
				t.Errorf("%v: got %s, want %s", c, Plain(got), text)
			}
		}
	}
}
