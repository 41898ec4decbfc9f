package logic

// Orders proposes variable orders for decision diagrams. An order changes the size of a diagram
// and never its meaning, so a proposal need not be trusted: it is made valid before it is used.
type Orders interface {
	// Components returns ways to order the components of the events, the cheapest to compute first.
	Components(c *Circuit, events []Ref) []func() []int
	// Edges returns an order in which to decide the edges of a network.
	Edges(n *Network) []int
}
