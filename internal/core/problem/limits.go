package problem

// Limits bound the size of the structures built for a model, by the solver and the checker alike.
type Limits struct {
	Points int // lattice points, where a method must visit every one
	Nodes  int // nodes of one decision diagram
}

// DefaultLimits keep a run within about 2 GiB.
var DefaultLimits = Limits{Points: 1 << 24, Nodes: 1 << 24}

// MaxStates is the most states that a component may have: each is a row of the program.
const MaxStates = 4096
