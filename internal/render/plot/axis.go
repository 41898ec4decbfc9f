package plot

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/relbound/relbound/internal/base/number"
)

// Scale says how an axis spaces its values.
type Scale int

// The scales. A logarithmic axis gives 0 a place of its own, beyond a break, and becomes
// linear if any value is negative.
const (
	Linear Scale = iota
	Log
	Auto  // Log where the positive values span more than a factor of autoLogSpan, else Linear
	Whole // Linear, with ticks at whole numbers only
)

const autoLogSpan = 100

// Axis describes one direction of a chart. Its range follows from the data.
type Axis struct {
	Title    string
	Scale    Scale
	Reversed bool // values fall from left to right, or upward; the scale is then linear
}

// ruler is an axis fitted to data.
type ruler struct {
	log       bool
	low, high float64 // of the values, or of their logarithms
	zeroGap   float64 // the share of a logarithmic axis that is set aside for 0
	ticks     []tick
}

type tick struct {
	share float64 // of the way along the axis
	label string
}

// wantedTicks is about how many intervals an axis gets.
const wantedTicks = 6

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// fit returns a ruler that holds all finite values.
func (a Axis) fit(values []float64) ruler {
	if a.Reversed {
		r := Axis{}.fit(values)
		r.low, r.high = r.high, r.low
		for i := range r.ticks {
			r.ticks[i].share = 1 - r.ticks[i].share
		}
		return r
	}
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) })
	if len(values) == 0 {
		return linearRuler(0, 1, 0)
	}
	low, high := slices.Min(values), slices.Max(values)
	if positives := slices.DeleteFunc(values, func(v float64) bool { return v == 0 }); low >= 0 && high > 0 {
		if least := slices.Min(positives); a.Scale == Log || a.Scale == Auto && high > autoLogSpan*least {
			return logRuler(least, high, low == 0)
		}
	}
	if a.Scale == Whole {
		return linearRuler(low, high, 1)
	}
	return linearRuler(low, high, 0)
}

// fitPast is fit with a limit among the values, and some room past it.
func (a Axis) fitPast(values []float64, limit *Limit) ruler {
	if limit == nil {
		return a.fit(values)
	}
	values = append(slices.Clip(values), limit.At)
	r := a.fit(values)
	switch {
	case r.share(limit.At) < 0.999 || limit.At == 1 || limit.At == 0:
		return r
	case r.log:
		return a.fit(append(values, limit.At*1.01))
	}
	return a.fit(append(values, limit.At+(r.high-r.low)/100))
}

// share returns how far along the axis a value lies, from 0 to 1.
func (r ruler) share(v float64) float64 {
	if r.log {
		if v == 0 {
			return 0
		}
		v = math.Log10(v)
	}
	// Halving first keeps the differences finite.
	return r.zeroGap + (1-r.zeroGap)*(v/2-r.low/2)/(r.high/2-r.low/2)
}

// linearRuler has ticks at the multiples of 1, 2 or 5 times a power of ten, and no closer than leastStep.
func linearRuler(low, high, leastStep float64) ruler {
	const (
		resolution = 1e-10  // values closer than this, relative to their size, would need labels too long to read
		smallest   = 1e-300 // below it, steps would underflow
	)
	if size := max(-low, high); high-low <= max(size*resolution, smallest) {
		pad := size / 10
		if size < smallest/resolution {
			pad = 1
		}
		low, high = max(low-pad, min(low, 0)), high+pad
	}
	rough := max(high/wantedTicks-low/wantedTicks, leastStep)
	exponent := int(math.Floor(math.Log10(rough)))
	step := math.Pow10(exponent)
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= rough*0.9 {
			step *= factor
			break
		}
	}
	// The slack keeps 0.3/0.1 from costing a whole empty interval.
	const slack = 1e-6
	first := math.Floor(low/step + slack)
	last := max(math.Ceil(high/step-slack), first+1)
	r := ruler{low: max(first*step, -math.MaxFloat64), high: min(last*step, math.MaxFloat64)}
	for k := first; k <= last; k++ {
		if v := k * step; finite(v) {
			r.ticks = append(r.ticks, tick{r.share(v), linearLabel(v, step, max(-r.low, r.high))})
		}
	}
	return r
}

// linearLabel prints a multiple of step with just the digits that tell it from its neighbours.
func linearLabel(v, step, largest float64) string {
	place := func(x float64) int { return int(math.Floor(math.Log10(x) + 1e-9)) }
	switch {
	case v == 0:
		return "0"
	case largest >= 1e-2 && largest < 1e7:
		return new(big.Rat).SetFloat64(v).FloatString(max(-place(step), 0))
	}
	return number.Scientific(new(big.Rat).SetFloat64(v), max(place(math.Abs(v))-place(step), 0)+1)
}

// logRuler runs between powers of ten, unless the values span few.
func logRuler(least, high float64, withZero bool) ruler {
	const slack = 1e-9
	first, last := int(math.Floor(math.Log10(least)+slack)), int(math.Ceil(math.Log10(high)-slack))
	if first == last {
		first--
	}
	if last-first <= 2 && high > least {
		return shortLogRuler(first, last, least, high, withZero)
	}
	stride := (last - first + wantedTicks + 1) / (wantedTicks + 2)
	first = last - (last-first+stride-1)/stride*stride
	var marks [][2]int
	for power := first; power <= last; power += stride {
		marks = append(marks, [2]int{1, power})
	}
	return markedLogRuler(marks, withZero)
}

// shortLogRuler has ticks at 1, 2 and 5 times the powers of ten, as far as the values need them.
func shortLogRuler(first, last int, least, high float64, withZero bool) ruler {
	const slack = 1e-9
	var marks [][2]int
	for power := first; power < last; power++ {
		marks = append(marks, [2]int{1, power}, [2]int{2, power}, [2]int{5, power})
	}
	marks = append(marks, [2]int{1, last})
	for len(marks) > 2 && logarithm(marks[1]) <= math.Log10(least)+slack {
		marks = marks[1:]
	}
	for len(marks) > 2 && logarithm(marks[len(marks)-2]) >= math.Log10(high)-slack {
		marks = marks[:len(marks)-1]
	}
	return markedLogRuler(marks, withZero)
}

// logarithm returns that of a mark, which is a digit and a power of ten.
func logarithm(mark [2]int) float64 { return math.Log10(float64(mark[0])) + float64(mark[1]) }

func markedLogRuler(marks [][2]int, withZero bool) ruler {
	r := ruler{log: true, low: logarithm(marks[0]), high: logarithm(marks[len(marks)-1])}
	if withZero {
		r.zeroGap = 0.09
		r.ticks = append(r.ticks, tick{0, "0"})
	}
	for _, mark := range marks {
		along := (logarithm(mark) - r.low) / (r.high - r.low)
		r.ticks = append(r.ticks, tick{r.zeroGap + (1-r.zeroGap)*along, logLabel(mark[0], mark[1])})
	}
	return r
}

func logLabel(digit, power int) string {
	x := number.Mul(number.Int(int64(digit)), number.TenTo(power))
	if power < -2 || power > 4 {
		return number.Scientific(x, 1)
	}
	return number.Plain(x)
}

// caption returns the title of an axis, with a warning where its scale is not the expected one.
func (r ruler) caption(a Axis) string {
	if r.log {
		return strings.TrimSpace(a.Title + " (log scale)")
	}
	return a.Title
}

func (r ruler) widestLabel() (widest float64) {
	for _, t := range r.ticks {
		widest = max(widest, usual.width(t.label))
	}
	return widest
}

// frame is the rectangle in which data is drawn.
type frame struct{ left, top, right, bottom float64 }

func (f frame) x(share float64) float64 { return f.left + share*(f.right-f.left) }

func (f frame) y(share float64) float64 { return f.bottom - share*(f.bottom-f.top) }

func (f frame) overlaps(other frame) bool {
	return f.left < other.right && other.left < f.right && f.top < other.bottom && other.top < f.bottom
}

// xAxisHeight is the room that drawX needs below the frame.
const xAxisHeight = 2*lineHeight + margin

func (c *canvas) drawX(f frame, a Axis, r ruler) {
	// Labels too long to stand side by side are thinned out.
	every := int(math.Ceil((r.widestLabel() + charWidth) * float64(len(r.ticks)-1) / (f.right - f.left)))
	for i, t := range r.ticks {
		c.line(f.x(t.share), f.top, f.x(t.share), f.bottom, gridInk)
		if i%max(every, 1) == 0 {
			c.text(f.x(t.share), f.bottom+0.7*lineHeight, "middle", faint, t.label)
		}
	}
	c.line(f.left, f.bottom, f.right, f.bottom, faint)
	if r.zeroGap > 0 {
		c.drawBreak(f.x(r.zeroGap/2), f.bottom, 0)
	}
	c.text(f.x(0.5), f.bottom+1.9*lineHeight, "middle", ink, usual.shorten(r.caption(a), f.right-f.left))
}

func (c *canvas) drawY(f frame, a Axis, r ruler) {
	for _, t := range r.ticks {
		c.line(f.left, f.y(t.share), f.right, f.y(t.share), gridInk)
		c.text(f.left-charWidth, f.y(t.share), "end", faint, t.label)
	}
	c.line(f.left, f.top, f.left, f.bottom, faint)
	if r.zeroGap > 0 {
		c.drawBreak(f.left, f.y(r.zeroGap/2), 90)
	}
	c.printf(`<g transform="translate(%d %.1f) rotate(-90)">`, margin, f.y(0.5))
	c.text(0, 0, "middle", ink, usual.shorten(r.caption(a), f.bottom-f.top+2*margin))
	c.printf(`</g>`)
}

// drawBreak cuts an axis with two slashes.
func (c *canvas) drawBreak(x, y float64, degrees int) {
	c.printf(`<g transform="translate(%.1f %.1f) rotate(%d)"><path d="M-5 5l4-10h6l-4 10z" fill="#fff"/>`+
		`<path d="M-5 5l4-10M1 5l4-10" stroke="%s"/></g>`, x, y, degrees, faint)
}
