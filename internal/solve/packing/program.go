package packing

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/logic"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
)

// Row 0 holds the total weight. A state that has no row has one of these in its place.
const (
	totalRow   = 0
	unlimited  = -1 // the event never needs it, or no packing can use it up
	impossible = -2
)

// program is the packing program of an event, as colgen sees it: minimise −Σ w.
type program struct {
	rows   []colgen.Row
	rowOf  [][]int32       // by component and state
	raises []colgen.Column // see shareSpare
	gain   *big.Rat        // the cost of every cube
}

// newProgram takes the value of a cover, or 1. A state that is more likely than that needs no row:
// the cover does not price it, so it bounds the packings without that row as well.
func newProgram(p *problem.Problem, target logic.Ref, most *big.Rat) *program {
	return programFor(p, p.Circuit.Helps(target), most)
}

// programFor is newProgram for cubes of the states that are wanted.
func programFor(p *problem.Problem, wanted [][]bool, most *big.Rat) *program {
	g := &program{gain: number.Int(-1)}
	g.addRow(number.Int(1))
	for i, helps := range wanted {
		component := &p.Components[i]
		rows := slices.Repeat([]int32{unlimited}, len(helps))
		mentioned := slices.Contains(helps, true)
		for s := range rows {
			switch {
			case mentioned && component.Hi[s].Sign() == 0:
				rows[s] = impossible
			case helps[s] && component.Lo[s].Cmp(most) <= 0:
				rows[s] = g.addRow(component.Hi[s])
			}
		}
		if g.rowOf = append(g.rowOf, rows); mentioned && len(rows) > 2 && !component.Exact() {
			g.shareSpare(component, rows)
		}
	}
	return g
}

func (g *program) addRow(capacity *big.Rat) int32 {
	g.rows = append(g.rows, colgen.Row{Max: capacity})
	return int32(len(g.rows) - 1)
}

// shareSpare handles intervals on three or more states, which cannot all be at their upper ends.
// Each state starts at its lower end, and a column raises it from the mass that those leave.
func (g *program) shareSpare(component *problem.Component, rows []int32) {
	spare := g.addRow(spareMass(component.Lo))
	for s, row := range rows {
		if row > 0 {
			g.rows[row].Max = component.Lo[s]
			entries := []int32{row, spare, g.addRow(number.Sub(component.Hi[s], component.Lo[s]))}
			g.raises = append(g.raises, colgen.Column{Key: "raise " + strconv.Itoa(int(row)), Rows: entries, Values: []*big.Rat{g.gain, nil, nil}})
		}
	}
}

func (g *program) hasRows(rowOf [][]int32) bool {
	return slices.EqualFunc(g.rowOf, rowOf, slices.Equal)
}

// cubeKey begins the key of each cube, which goes on with its literals, in order, as varints.
const cubeKey = "cube "

// columns returns those of the cubes, and those that no oracle knows of.
func (g *program) columns(cubes []Cube) []colgen.Column {
	columns := slices.Clone(g.raises)
	for _, cube := range cubes {
		rows, key := []int32{totalRow}, []byte(cubeKey)
		for _, l := range slices.SortedFunc(slices.Values(cube), func(a, b Literal) int { return a.Component - b.Component }) {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(l.Component)), uint64(l.State))
			if row := g.rowOf[l.Component][l.State]; row != unlimited {
				rows = append(rows, row)
			}
		}
		if !slices.Contains(rows, impossible) {
			columns = append(columns, colgen.Column{Key: string(key), Rows: rows, Cost: g.gain})
		}
	}
	return columns
}

// byState arranges the prices of rows by component and state.
func byState[T any](rowOf [][]int32, price func(row int32) T, free, prohibitive T) [][]T {
	prices := make([][]T, len(rowOf))
	for i, rows := range rowOf {
		prices[i] = make([]T, len(rows))
		for s, row := range rows {
			switch row {
			case unlimited:
				prices[i][s] = free
			case impossible:
				prices[i][s] = prohibitive
			default:
				prices[i][s] = price(row)
			}
		}
	}
	return prices
}

// packingOf returns the cubes of a solution, which may be nil.
func packingOf(solution *colgen.Solution) (packing Packing) {
	if solution == nil {
		return packing
	}
	for k, column := range solution.Columns {
		key, ok := bytes.CutPrefix([]byte(column.Key), []byte(cubeKey))
		if !ok {
			continue
		}
		var cube Cube
		for len(key) > 0 {
			component, n := binary.Uvarint(key)
			state, m := binary.Uvarint(key[n:])
			cube, key = append(cube, Literal{Component: int(component), State: int(state)}), key[n+m:]
		}
		packing.Cubes, packing.Weights = append(packing.Cubes, cube), append(packing.Weights, solution.Weights[k])
	}
	return packing
}

// cover returns the cover of an optimal solution. An impossible state costs nothing to price,
// and at 1 it covers every point that it is in.
func (g *program) cover(solution *colgen.Solution) Cover {
	price := func(row int32) *big.Rat { return number.Neg(solution.Duals[row]) }
	return Cover{Constant: price(totalRow), Prices: byState(g.rowOf, price, nil, number.Int(1))}
}
