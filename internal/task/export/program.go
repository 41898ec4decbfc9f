package export

import (
	"context"
	"fmt"
	"math/big"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/number"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/proof/eval"
	"github.com/relbound/relbound/model"
)

// program is the linear program over the whole lattice.
type program struct {
	model      *model.Model
	sense      model.Sense
	components []problem.Component
	points     int
	measure    *eval.Measure
	names      naming
	objective  row
	rows       []row
}

// row is the objective or a constraint.
type row struct {
	name        string
	about       string // the model's own words for it, if the name does not tell
	coefficient func(x model.Point) *big.Rat
	relation    problem.Relation
	bound       *big.Rat
}

// relations spells each relation for an equation, and for MPS.
var relations = map[problem.Relation]struct{ operator, rowType string }{
	problem.AtMost: {" <= ", " L "}, problem.Equal: {" = ", " E "}, problem.AtLeast: {" >= ", " G "},
}

var zero, one = number.Int(0), number.Int(1)

func newProgram(ctx context.Context, m *model.Model, sense model.Sense) (*program, error) {
	source := problem.Of(m)
	p := &program{model: m, sense: sense, components: source.Joint(), points: source.Points()}
	if p.points > source.Limits.Points {
		return nil, diag.Limitf("an exported program has a variable for every point, and these %d components have more than %d points (--max-points)",
			len(p.components), source.Limits.Points)
	}
	var err error
	if p.measure, err = eval.New(ctx, source); err != nil {
		return nil, err
	}
	p.names = newNaming(p.components, p.points)
	p.objective = row{name: m.Quantity(), coefficient: p.measure.Quantity}
	p.rows = []row{{name: "total", coefficient: func(model.Point) *big.Rat { return one }, bound: one}}
	for i := range p.components {
		p.addMarginals(i)
	}
	for k, fact := range source.Facts {
		p.rows = append(p.rows, row{
			name: fmt.Sprintf("fact%d", k+1), about: fact.Source.Text, relation: fact.Relation, bound: fact.Bound(),
			coefficient: func(x model.Point) *big.Rat { return p.measure.Fact(k, x) },
		})
	}
	return p, nil
}

// addMarginals adds the rows of one component. An interval takes two, since readers disagree on ranges.
func (p *program) addMarginals(i int) {
	c := &p.components[i]
	for s := range c.States {
		// The total implies the first state's row, unless several other states have room to vary.
		if s == 0 && (len(c.States) == 2 || c.Exact()) {
			continue
		}
		r := row{name: p.names.marginal(i, s), bound: c.Lo[s], coefficient: func(x model.Point) *big.Rat {
			if int(x[i]) == s {
				return one
			}
			return zero
		}}
		if c.Lo[s].Cmp(c.Hi[s]) == 0 {
			p.rows = append(p.rows, r)
			continue
		}
		least, most := r, r
		least.name, least.relation = r.name+"_min", problem.AtLeast
		most.name, most.relation, most.bound = r.name+"_max", problem.AtMost, c.Hi[s]
		p.rows = append(p.rows, least, most)
	}
}

// advance moves x to the next point.
func (p *program) advance(x model.Point) {
	for i := len(x) - 1; i >= 0; i-- {
		if x[i]++; int(x[i]) < len(p.components[i].States) {
			return
		}
		x[i] = 0
	}
}

// eachBound visits the points that are bounded by more than 0 ≤ p ≤ 1, with their bounds as decimals.
func (f *file) eachBound(ctx context.Context, visit func(variable, lo, hi string)) error {
	if len(problem.Of(f.model).Rules) == 0 {
		return nil
	}
	lower, upper := f.numeral("the lower bounds of points"), f.numeral("the upper bounds of points")
	crossed := false
	return f.eachPoint(ctx, func(x model.Point, index int) {
		lo, hi := f.measure.Bounds(x)
		if lo.Sign() == 0 && hi.Num().Cmp(hi.Denom()) == 0 {
			return
		}
		variable := f.names.variable(x, index)
		if !crossed && lo.Cmp(hi) > 0 {
			crossed = true
			f.notices = append(f.notices, "The model is infeasible: the lower bound of "+variable+
				" is above its upper bound. Some solvers refuse such a file.")
		}
		visit(variable, lower.of(lo), upper.of(hi))
	})
}

// rightSide returns the constant of a constraint, as a decimal.
func (f *file) rightSide(r *row) string { return f.numeral("the right side of " + r.name).of(r.bound) }

// coefficients returns the numeral for the left side of a row.
func (f *file) coefficients(r *row) *numeral { return f.numeral("the coefficients of " + r.name) }
