package plot

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// The layout of a graph minimises the stress Σ (|x_i − x_j| − d_ij)²/d_ij², where d_ij counts the
// edges of a shortest path, by stochastic gradient descent (Zheng, Pawar and Goodman).
//
// Of gonum's layouts, Isomap puts vertices with the same neighbours on one spot, as in any
// redundant pair, and both would add its linear algebra to the program.

// spread returns a place in the complex plane for each vertex, with edges about 1 long.
func spread(vertices int, edges []Edge) (best []complex128) {
	const starts = 4
	pairs, least := distances(vertices, edges), math.Inf(1)
	for seed := range uint64(starts) {
		places := descend(vertices, pairs, rand.New(rand.NewPCG(seed, 0)))
		if s := stress(places, pairs); s < least {
			best, least = places, s
		}
	}
	return best
}

type vertexPair struct {
	a, b     int
	distance float64
}

// distances lists all pairs. Two that no path joins are a little further apart than any others.
func distances(vertices int, edges []Edge) (pairs []vertexPair) {
	neighbours := make([][]int, vertices)
	for _, e := range edges {
		neighbours[e.From], neighbours[e.To] = append(neighbours[e.From], e.To), append(neighbours[e.To], e.From)
	}
	longest := 0.0
	for a := range vertices {
		hops := slices.Repeat([]float64{-1}, vertices)
		hops[a] = 0
		for queue := []int{a}; len(queue) > 0; queue = queue[1:] {
			for _, b := range neighbours[queue[0]] {
				if hops[b] < 0 {
					hops[b], queue = hops[queue[0]]+1, append(queue, b)
				}
			}
		}
		for b := range a {
			pairs, longest = append(pairs, vertexPair{a, b, hops[b]}), max(longest, hops[b])
		}
	}
	for k := range pairs {
		if pairs[k].distance < 0 {
			pairs[k].distance = longest/2 + 1
		}
	}
	return pairs
}

func descend(vertices int, pairs []vertexPair, random *rand.Rand) []complex128 {
	const rounds, lastStep = 80, 0.005
	places, firstStep := make([]complex128, vertices), 1.0
	for v := range places {
		places[v] = complex(random.Float64(), random.Float64())
	}
	for _, p := range pairs {
		firstStep = max(firstStep, p.distance*p.distance)
	}
	for round := range rounds {
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, p := range pairs {
			apart := places[p.a] - places[p.b]
			length := max(cmplx.Abs(apart), 1e-9)
			move := apart * complex(min(step/(p.distance*p.distance), 1)*(length-p.distance)/(2*length), 0)
			places[p.a], places[p.b] = places[p.a]-move, places[p.b]+move
		}
	}
	return places
}

func stress(places []complex128, pairs []vertexPair) (sum float64) {
	for _, p := range pairs {
		miss := cmplx.Abs(places[p.a]-places[p.b])/p.distance - 1
		sum += miss * miss
	}
	return sum
}
