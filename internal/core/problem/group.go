package problem

// Group is a set of components that may depend on each other in any way. Groups do not overlap.
// They and the components outside them are mutually independent.
type Group struct {
	Members []int // in increasing order; never nil
}

// Dependent returns the members of the only group, or nil if that holds all components.
func (p *Problem) Dependent() []int {
	if len(p.Groups) == 0 || len(p.Groups[0].Members) == len(p.Components) {
		return nil
	}
	return p.Groups[0].Members
}

// WithGroup returns a copy of p in which just these components are dependent.
func (p *Problem) WithGroup(members []int) *Problem {
	q := *p
	q.Groups = []Group{{Members: append([]int{}, members...)}}
	return &q
}
