package simplex

import "gonum.org/v1/gonum/floats"

// subtractScaled sets y to y − scale·x.
func subtractScaled(y []float64, scale float64, x []float64) { floats.AddScaled(y, -scale, x[:len(y)]) }

func denseDot(x, y []float64) float64 { return floats.Dot(x, y[:len(x)]) }

// sumPairs adds up two vectors, whose entries alternate, at the same places.
func sumPairs(at []int32, pairs [][2]float64) (first, second float64) {
	for _, i := range at {
		first, second = first+pairs[i][0], second+pairs[i][1]
	}
	return first, second
}
