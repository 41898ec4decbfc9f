package logic

// Helps tells, by component and state, whether any of the events may need that state. Where it says
// no, a point of an event stays in it when the component leaves that state for any other.
//
// Every gate is monotone in its arguments, so only negations matter: a state helps if its own
// test is reached through an even number of them, or the test of another state through an odd one.
func (c *Circuit) Helps(events ...Ref) [][]bool {
	helps := make([][]bool, len(c.sizes))
	for i, size := range c.sizes {
		helps[i] = make([]bool, size)
	}
	wanted := make([]bool, 2*len(c.nodes))
	for _, event := range events {
		wanted[event] = true
	}
	for r := Ref(len(wanted) - 1); r > True; r-- {
		if !wanted[r] {
			continue
		}
		n := &c.nodes[r.Index()]
		for _, a := range n.Args {
			wanted[a^r&1] = true
		}
		if n.Op == OpIs {
			for s := range helps[n.Component] {
				helps[n.Component][s] = helps[n.Component][s] || (s == n.State) != r.Negated()
			}
		}
	}
	return helps
}
