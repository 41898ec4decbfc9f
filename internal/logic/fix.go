package logic

// Open marks a component that is not fixed to a state.
const Open = -1

// Fix returns, in a new circuit, what the roots become when each component i is in states[i],
// unless that is Open.
func (c *Circuit) Fix(states []int, roots ...Ref) (*Circuit, []Ref) {
	fixed := New(c.sizes)
	return fixed, c.Rewrite(fixed, func(component, state int) Ref {
		if states[component] == Open {
			return fixed.Is(component, state)
		}
		return Constant(states[component] == state)
	}, roots...)
}
