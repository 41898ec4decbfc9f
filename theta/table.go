package theta

import (
	"iter"
	"math/big"
	"slices"

	"github.com/relbound/relbound/model"
)

// table holds, for some rows and each state of one component, the mass that a cell has beyond
// what it should have. Every row and every column sums to zero.
type table struct {
	states int
	excess []big.Int // row after row
}

// exchange takes theta from the cells (a, s) and (b, t), and gives it to (a, t) and (b, s).
type exchange struct {
	a, b, s, t int
	theta      *big.Int // valid until the next exchange
}

func newTable(rows, states int) *table {
	return &table{states: states, excess: make([]big.Int, rows*states)}
}

func (t *table) addRow() { t.excess = append(t.excess, make([]big.Int, t.states)...) }

func (t *table) row(r int) []big.Int { return t.excess[r*t.states : (r+1)*t.states] }

// settle clears the table, column after column. A row a with too much in the column has a
// partner b with too little, since the column sums to zero; and b has too much in a later
// column, since its row does. A cell gives up only its excess, so no mass goes negative, and
// each exchange clears a cell.
func (t *table) settle() iter.Seq[exchange] {
	return func(yield func(exchange) bool) {
		rows, theta := len(t.excess)/t.states, new(big.Int)
		for s := range t.states - 1 {
			b := 0
			for a := range rows {
				for giver := t.row(a); giver[s].Sign() > 0; {
					for t.row(b)[s].Sign() >= 0 {
						b++
					}
					taker := t.row(b)
					other := partnerColumn(giver, taker, s)
					theta.Abs(smallest(&giver[s], &taker[s], &taker[other]))
					giver[s].Sub(&giver[s], theta)
					taker[other].Sub(&taker[other], theta)
					giver[other].Add(&giver[other], theta)
					taker[s].Add(&taker[s], theta)
					if !yield(exchange{a, b, s, other, theta}) {
						return
					}
				}
			}
		}
	}
}

// partnerColumn returns a column after s in which the taker has too much,
// if possible one in which the giver has too little.
func partnerColumn(giver, taker []big.Int, s int) (column int) {
	for t := s + 1; t < len(taker); t++ {
		if taker[t].Sign() > 0 {
			if column = t; giver[t].Sign() < 0 {
				break
			}
		}
	}
	return column
}

// smallest returns the value that is nearest to zero.
func smallest(values ...*big.Int) *big.Int { return slices.MinFunc(values, (*big.Int).CmpAbs) }

// move returns the exchange as a move between copies of the points x and y of rows a and b,
// whose component k is the table's.
func (e exchange) move(x, y model.Point, k int, theta *big.Rat) Move {
	n := len(x)
	all := slices.Concat(x, y, x, y)
	all[k], all[n+k], all[2*n+k], all[3*n+k] = uint16(e.s), uint16(e.t), uint16(e.t), uint16(e.s)
	return moveAmong(all, theta)
}

// moveAmong cuts one slice into the four points of a move.
func moveAmong(all []uint16, theta *big.Rat) Move {
	n := len(all) / 4
	point := func(j int) model.Point { return all[j*n : (j+1)*n : (j+1)*n] }
	return Move{From: [2]model.Point{point(0), point(1)}, To: [2]model.Point{point(2), point(3)}, Theta: theta}
}
