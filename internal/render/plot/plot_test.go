package plot

import (
	"encoding/xml"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale  Scale
		values []float64
		want   string
	}{
		{Linear, []float64{0.7, 1}, "0.70 0.75 0.80 0.85 0.90 0.95 1.00"},
		{Linear, []float64{0, 8760}, "0 2000 4000 6000 8000 10000"},
		{Linear, []float64{-1, 1}, "-1.0 -0.5 0 0.5 1.0"},
		{Linear, []float64{0.999999994, 1}, "0.999999994 0.999999995 0.999999996 0.999999997 0.999999998 0.999999999 1.000000000"},
		{Linear, []float64{0, 1.2e-9}, "0 2e-10 4e-10 6e-10 8e-10 1.0e-9 1.2e-9"},
		{Linear, []float64{math.NaN()}, "0 0.2 0.4 0.6 0.8 1.0"},
		{Linear, []float64{5, 5}, "4.4 4.6 4.8 5.0 5.2 5.4 5.6"},
		{Whole, []float64{0, 2}, "0 1 2"},
		{Log, []float64{0.02, 0.9}, "0.02 0.05 0.1 0.2 0.5 1"},
		{Log, []float64{1e-40, 1}, "1e-40 1e-35 1e-30 1e-25 1e-20 1e-15 1e-10 1e-5 1"},
		{Log, []float64{-1, 3}, "-1 0 1 2 3"},
		{Auto, []float64{0, 2e-6, 1e-3}, "0 1e-6 1e-5 1e-4 1e-3"},
		{Auto, []float64{0, 0.2, 0.5}, "0 0.1 0.2 0.3 0.4 0.5"},
	} {
		var labels []string
		for _, tick := range (Axis{Scale: c.scale}).fit(c.values).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v on scale %d: got %s, want %s", c.values, c.scale, got, c.want)
		}
	}
}

func TestEveryValueLiesOnItsAxis(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		a := math.Pow(10, 600*random.Float64()-300) * float64(random.IntN(3)-1)
		values := []float64{a, []float64{0, 1, a, a * (1 + 1e-15), a * (1 + 1e-12), 3 * a, math.MaxFloat64}[random.IntN(7)]}
		r := Axis{Scale: Scale(random.IntN(4)), Reversed: random.IntN(4) == 0}.fit(values)
		for _, v := range values {
			if share := r.share(v); !(share > -0.01 && share < 1.01) || len(r.ticks) < 2 || len(r.ticks) > 12 {
				t.Fatalf("of %v, %g is at %g along %+v", values, v, share, r)
			}
		}
	}
}

// svg is what the tests look at in a picture.
type svg struct {
	Texts    []string `xml:"text"`
	Curves   []shape  `xml:"polyline"`
	Polygons []shape  `xml:"polygon"`
	Boxes    []box    `xml:"rect"`
	Height   float64  `xml:"height,attr"`
}

// box holds text, since the sizes of a background are percentages.
type box struct {
	X      float64 `xml:"x,attr"`
	Y      float64 `xml:"y,attr"`
	Width  string  `xml:"width,attr"`
	Height string  `xml:"height,attr"`
}

func (b box) frame() frame {
	across, _ := strconv.ParseFloat(b.Width, 64)
	down, _ := strconv.ParseFloat(b.Height, 64)
	return frame{b.X, b.Y, b.X + across, b.Y + down}
}

type shape struct {
	Points string `xml:"points,attr"`
}

func draw(t *testing.T, chart interface{ WriteSVG(io.Writer) error }) (picture svg) {
	t.Helper()
	var text strings.Builder
	if err := chart.WriteSVG(&text); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(text.String()), &picture); err != nil || strings.Contains(text.String(), "NaN") {
		t.Fatalf("%v in\n%s", err, text.String())
	}
	return picture
}

func TestTextStaysText(t *testing.T) {
	const name, shown = "<script>&\"\x1b\xff", "<script>&\"\ufffd\ufffd"
	axis := Axis{Title: name}
	for _, picture := range []svg{
		draw(t, &Chart{Title: name, X: axis, Y: axis, Lines: []Line{{Name: name}}}),
		draw(t, &Ranges{Title: name, Axis: axis, Rows: []Range{{Name: name, Mark: math.NaN()}}}),
		draw(t, &Tree{Title: name, Top: &Event{Name: name}}),
		draw(t, &Graph{Title: name, Vertices: []Vertex{{Name: name}, {}}, Edges: []Edge{{From: 0, To: 1}}}),
	} {
		if !slices.Contains(picture.Texts, shown) {
			t.Errorf("%q is not among %q", shown, picture.Texts)
		}
	}
}

func TestMissingValuesLeaveGaps(t *testing.T) {
	x, y := []float64{0, 1, 2, 3, 4}, []float64{0, 1, math.NaN(), 0, 1}
	picture := draw(t, &Chart{Bands: []Band{{X: x, Low: y, High: x}}, Lines: []Line{{X: x, Y: y}}})
	if len(picture.Curves) != 2 || len(picture.Polygons) != 2 {
		t.Fatalf("got %+v, want two curves and two areas", picture)
	}
	if got, want := picture.Curves[0].Points, "50.8,336.0 224.1,256.0"; got != want {
		t.Errorf("the first curve is %s, want %s", got, want)
	}
}

func TestLongCurveKeepsItsPeak(t *testing.T) {
	x, y := make([]float64, 100_000), make([]float64, 100_000)
	for i := range x {
		x[i] = float64(i)
	}
	y[54_321] = 1
	points := draw(t, &Chart{Lines: []Line{{X: x, Y: y}}}).Curves[0].Points
	if count := len(strings.Fields(points)); count > 4*width || !strings.Contains(points, ",16.0 ") {
		t.Errorf("%d points, or none at the top of the frame", count)
	}
}
