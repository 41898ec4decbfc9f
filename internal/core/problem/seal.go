package problem

// Sealed is the underlying type of the public model.Model. Its field is unexported, so the
// compiled form can be reached inside this module and is no promise to anyone outside it.
type Sealed struct{ p *Problem }

// Of returns the problem inside a *model.Model.
func Of[M ~struct{ p *Problem }](m *M) *Problem { return Sealed(*m).p }

// Seal wraps a problem: Seal[model.Model](p).
func Seal[M ~struct{ p *Problem }](p *Problem) *M { return &M{p: p} }
