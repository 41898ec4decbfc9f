package rank

import (
	"fmt"
	"math"
	"math/big"
)

// The quantity F is linear in each marginal. Let a and b be the probabilities of an unusual state of
// each of two components. If only those two are dependent, F moves by the sum, over such pairs of
// states, of (P(both) − a·b)·∂²F/∂a∂b. By Fréchet's limits, P(both) − a·b lies between −a·b and
// a·b·(1/max(a, b) − 1). Taking each at its worse end gives the worst case itself for two states,
// and a bound on it for more.
//
// The derivative, by a, of the chance to reach each node is carried down from a's level. It meets
// the nodes of each later b on the way, so one sweep gives a whole row of second derivatives.

const (
	// lanes is how many rows one sweep gives. They fill a line of the processor's cache.
	lanes = 8
	// sparePairs is how many pairs are kept beyond the rows that are wanted, for those whose worst
	// case turns out to be less than their score.
	sparePairs = 1 << 13
)

// variable is an unusual state of the component of a level.
type variable struct{ level, state int }

// span is the least and the most by which dependence can move a quantity.
type span struct{ lo, hi float64 }

// curvature gives the second derivatives of one weighted sum of the terms.
type curvature struct {
	*sweep
	reach  []float64
	slopes [][lanes]float64 // by node
}

func (s *sweep) newCurvature(weights []wide, scale int) *curvature {
	return &curvature{s, s.reach(weights, scale), make([][lanes]float64, s.nodes)}
}

// rows calls visit with a·b·∂²F/∂a∂b, for each a of up to lanes variables and each b below the first.
func (c *curvature) rows(batch []variable, visit func(b variable, row *[lanes]float64)) {
	clear(c.slopes[c.levels[batch[0].level].first:])
	for lane, a := range batch {
		l := c.levels[a.level]
		usual := c.usual[l.component]
		odds := c.chances[l.component][a.state] / c.chances[l.component][usual]
		for n := l.first; n < l.end; n++ {
			arc := l.arcOf(n)
			c.slopes[c.children[arc+a.state]][lane] += c.reach[n] * c.flow[arc+a.state]
			c.slopes[c.children[arc+usual]][lane] -= c.reach[n] * c.flow[arc+usual] * odds
		}
	}
	for at := batch[0].level + 1; at < len(c.levels); at++ {
		l := c.levels[at]
		for state := range l.states {
			var row [lanes]float64
			for n, arc := l.first, l.arc+state; n < l.end; n, arc = n+1, arc+l.states {
				slope, below, flow, lift := &c.slopes[n], &c.slopes[c.children[arc]], c.flow[arc], c.lift[arc]
				for lane := range lanes {
					below[lane] += flow * slope[lane]
					row[lane] += lift * slope[lane]
				}
			}
			if state != c.usual[l.component] {
				visit(variable{at, state}, &row)
			}
		}
	}
}

// spans returns, for each level from first to before end and each later level, how far the
// dependence of their two components can move the sum.
func (c *curvature) spans(first, end int) [][]span {
	spans, blocks := make([][]span, end-first), map[[2]int][]cell{}
	var variables []variable
	for at := first; at < end; at++ {
		spans[at-first] = make([]span, len(c.levels))
		for state := range c.levels[at].states {
			if v := (variable{at, state}); state != c.usual[c.levels[at].component] && c.chanceOf(v) > 0 {
				variables = append(variables, v)
			}
		}
	}
	for ; len(variables) > 0; variables = variables[min(lanes, len(variables)):] {
		batch := variables[:min(lanes, len(variables))]
		c.rows(batch, func(b variable, row *[lanes]float64) {
			for lane, a := range batch {
				apart, together := -row[lane], row[lane]*(1/max(c.chanceOf(a), c.chanceOf(b))-1)
				sum := &spans[a.level-first][b.level]
				sum.lo, sum.hi = sum.lo+min(apart, together), sum.hi+max(apart, together)
				if size := c.levels[a.level].states * c.levels[b.level].states; size > 4 && size <= maxSearchedPoints && row[lane] != 0 {
					key := [2]int{a.level, b.level}
					blocks[key] = append(blocks[key], cell{a, b, row[lane]})
				}
			}
		})
	}
	for key, block := range blocks {
		sum := &spans[key[0]-first][key[1]]
		sum.lo, sum.hi = max(sum.lo, -c.most(block, -1)), min(sum.hi, c.most(block, 1))
	}
	return spans
}

// cell is a·b·∂²F/∂a∂b for two variables.
type cell struct {
	a, b  variable
	value float64
}

// most bounds the move of sign·F for two components with more states. Their cells compete for the
// probability of each state, so they cannot all be at their worse ends.
func (d *diagram) most(block []cell, sign float64) float64 {
	across := d.levels[block[0].a.level].states
	rows, independent := across+d.levels[block[0].b.level].states, 0.0
	var columns [][]float64
	for _, c := range block {
		if independent += sign * c.value; sign*c.value > 0 {
			a, b, column := d.chanceOf(c.a), d.chanceOf(c.b), make([]float64, rows+1)
			column[c.a.state], column[across+c.b.state], column[rows] = min(a, b)/a, min(a, b)/b, -sign*c.value/max(a, b)
			columns = append(columns, column)
		}
	}
	return pack(columns, rows) - independent
}

func (d *diagram) chanceOf(v variable) float64 {
	return d.chances[d.levels[v.level].component][v.state]
}

// pairs scores every pair.
func (s *screener) pairs() (shortlist, error) {
	kept := best{size: min(s.limit, math.MaxInt-sparePairs) + sparePairs}
	harm, condition := s.newCurvature(s.weights, s.exponent), s.conditionCurvature()
	for first := 0; first < len(s.levels); first += lanes {
		if err := s.ctx.Err(); err != nil {
			return shortlist{}, err
		}
		s.tell(fmt.Sprintf("screening pairs: component %d of %d", first+1, len(s.levels)))
		end := min(first+lanes, len(s.levels))
		var shrinks [][]span
		if condition != nil {
			shrinks = condition.spans(first, end)
		}
		for k, row := range harm.spans(first, end) {
			for at := first + k + 1; at < len(row); at++ {
				i, j := s.levels[first+k].component, s.levels[at].component
				beta := s.beta(i, j)
				score := beta * row[at].hi
				if shrinks != nil {
					score = conditional(score, beta*shrinks[k][at].lo)
				}
				if kept.wants(score) {
					kept.add(candidate{[]int{min(i, j), max(i, j)}, score})
				}
			}
		}
	}
	s.addIdle(&kept)
	return shortlist{candidates: kept.sorted(), whole: true, cut: kept.cut, scoreOf: s.scoreOf}, nil
}

// conditionCurvature is that of the condition's probability, as a share of itself; nil without one.
func (s *screener) conditionCurvature() *curvature {
	if s.condition == nil {
		return nil
	}
	weights := make([]wide, len(s.weights))
	weights[len(weights)-1] = wideOf(new(big.Rat).Inv(s.condition))
	return s.newCurvature(weights, 0)
}

// conditional bounds the score of a ratio whose denominator may change by a share of itself.
func conditional(score, change float64) float64 {
	// Where nearly all of it may go, what is left is lost in rounding.
	const nearlyNothing, rounding = 1e-9, 1e-14
	if 1+change < nearlyNothing {
		return math.Inf(1)
	}
	return score / (1 + change - rounding)
}

// addIdle adds pairs with a component on which the quantity does not depend, while there is room.
func (s *screener) addIdle(kept *best) {
	tested := make([]bool, len(s.chances))
	for _, l := range s.levels {
		tested[l.component] = true
	}
	for i := range tested {
		for j := i + 1; j < len(tested) && kept.wants(0); j++ {
			if !tested[i] || !tested[j] {
				kept.add(candidate{members: []int{i, j}})
			}
		}
	}
}
