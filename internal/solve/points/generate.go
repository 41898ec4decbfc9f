package points

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/solve/linprog/colgen"
	"github.com/relbound/relbound/internal/solve/method"
)

// generate solves a program without point bounds by column generation.
func generate(f *formulation, task method.Task) (method.Outcome, error) {
	p := newPricer(f)
	warm, _ := task.Warm.(*warmStart)
	master := colgen.Master{Rows: f.rows, Pricer: p, Engine: task.Engine}
	if warm != nil && warm.points == f.Len {
		// Entries may depend on the marginals, so only the points carry over.
		for _, x := range warm.support {
			master.Columns = append(master.Columns, p.keyed(x))
		}
	}
	solution, err := colgen.Solve(task.Search, master)
	if err != nil {
		return method.Outcome{Side: p.enclosure()}, err
	}
	if solution.Infeasible {
		return f.infeasible(solution.Duals), nil
	}
	side, warm := f.side(solution.Duals, new(big.Rat)), &warmStart{points: f.Len}
	side.Attained = side.Bound
	for k, c := range solution.Columns {
		x, _ := strconv.Atoi(c.Key)
		warm.support = append(warm.support, x)
		side.Witness = append(side.Witness, problem.Mass{At: f.Point(x), P: solution.Weights[k]})
	}
	slices.SortFunc(side.Witness, func(a, b problem.Mass) int { return slices.Compare(a.At, b.At) })
	return method.Outcome{Side: side, Warm: warm}, nil
}

type warmStart struct {
	points  int
	support []int
}
