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
	Title string
	Scale Scale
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
		resolution = 1e-13  // values closer than this, relative to their size, differ by rounding alone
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
	case largest >= 1e-3 && largest < 1e7:
		return new(big.Rat).SetFloat64(v).FloatString(max(-place(step), 0))
	}
	return number.Scientific(new(big.Rat).SetFloat64(v), max(place(math.Abs(v))-place(step), 0)+1)
}

// logRuler runs between powers of ten, with ticks at 2 and 5 too where there is room.
func logRuler(least, high float64, withZero bool) ruler {
	const slack = 1e-9
	first, last := int(math.Floor(math.Log10(least)+slack)), int(math.Ceil(math.Log10(high)-slack))
	if first == last {
		first--
	}
	stride := (last - first + wantedTicks + 1) / (wantedTicks + 2)
	first = last - (last-first+stride-1)/stride*stride
	r := ruler{log: true, low: float64(first), high: float64(last)}
	if withZero {
		r.zeroGap = 0.09
		r.ticks = append(r.ticks, tick{0, "0"})
	}
	for power := first; power <= last; power += stride {
		digits := []int{1}
		if last-first <= 2 && power < last {
			digits = []int{1, 2, 5}
		}
		for _, digit := range digits {
			along := (float64(power-first) + math.Log10(float64(digit))) / float64(last-first)
			r.ticks = append(r.ticks, tick{r.zeroGap + (1-r.zeroGap)*along, logLabel(digit, power)})
		}
	}
	return r
}

func logLabel(digit, power int) string {
	x := number.Mul(number.Int(int64(digit)), number.TenTo(power))
	if power < -3 || power > 4 {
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
		widest = max(widest, textWidth(t.label))
	}
	return widest
}

// frame is the rectangle in which data is drawn.
type frame struct{ left, top, right, bottom float64 }

func (f frame) x(share float64) float64 { return f.left + share*(f.right-f.left) }

func (f frame) y(share float64) float64 { return f.bottom - share*(f.bottom-f.top) }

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
	c.text(f.x(0.5), f.bottom+1.9*lineHeight, "middle", ink, shorten(r.caption(a), f.right-f.left))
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
	c.text(0, 0, "middle", ink, shorten(r.caption(a), f.bottom-f.top+2*margin))
	c.printf(`</g>`)
}

// drawBreak cuts an axis with two slashes.
func (c *canvas) drawBreak(x, y float64, degrees int) {
	c.printf(`<g transform="translate(%.1f %.1f) rotate(%d)"><path d="M-5 5l4-10h6l-4 10z" fill="#fff"/>`+
		`<path d="M-5 5l4-10M1 5l4-10" stroke="%s"/></g>`, x, y, degrees, faint)
}
