package problem

// Sense is the sign s for which a bound minimises s times the quantity.
type Sense int

// The two bounds.
const (
	Min Sense = 1
	Max Sense = -1
)

// String returns "min" or "max".
func (s Sense) String() string {
	if s == Max {
		return "max"
	}
	return "min"
}

// Worst returns the bound that is the worst case: Max for a failure or an event, else Min.
func (p *Problem) Worst() Sense {
	if p.Quantity == Failure || p.Quantity == Event {
		return Max
	}
	return Min
}
