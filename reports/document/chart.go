package document

import (
	"math"
	"slices"

	"github.com/capplan/capplan/reports/present"
)

// Form is the way in which a chart draws its series.
type Form int

// The forms. The first four have Categories, and the others a numeric x axis.
const (
	// Columns are upright bars. A series with a Stroke is a line over them.
	Columns Form = iota
	// Bars are level, with the first on top. They suit long names.
	Bars
	// Tornado has two series of Bars from zero: a change with an input low, and high.
	Tornado
	// Waterfall has Captions and one series: a total, the changes to it, and the total they lead to.
	Waterfall
	// Areas are stacked over At. A series with a Stroke is a line over them. Two
	// points with the same x make an upright edge. Paper takes x in whole numbers.
	Areas
	// Lines join points, or mark them.
	Lines
)

// Stroke is how a line is drawn.
type Stroke string

// The strokes. A blank one is a bar or an area or, among Lines, Solid.
const (
	Solid  Stroke = "solid"
	Thin   Stroke = "thin"
	Dashed Stroke = "dashed"
	Dotted Stroke = "dotted"
	Dot    Stroke = "dot"  // the points alone
	Ring   Stroke = "ring" // the points alone, hollow
)

// Chart is a picture of some series. A medium without pictures leaves it out, so
// its figures should also be in a table.
type Chart struct {
	Form  Form
	Title string
	Note  string // how to read it

	// X describes the Categories or the x axis, and Y the values, even of level bars.
	X, Y Column

	Categories []string
	At         []float64 // the x of each point, for the series that have none of their own
	Series     []Series

	// Points, if set, is a table elsewhere in the document that has At as its first
	// column, and a column under the name of each series. A medium that keeps a chart's
	// points can refer to it, and need not repeat them.
	Points *Table

	// Captions, if set, has a text for each category in place of its values.
	Captions []string

	Stacked  bool    // Columns or Bars pile up, and do not stand side by side
	Labelled bool    // each bar has its value written at it, even on paper
	FromZero bool    // the y axis of Lines takes in zero, as that of the other forms does
	Tight    bool    // the x axis of Lines ends where the points do
	NoLegend bool    // text nearby says what the series are
	Wide     bool    // it needs a page's whole width
	Top      float64 // if set, the y axis reaches this, so that several charts share a scale
	Rows     int     // its height on paper, in rows of a table; zero: as its form suits
}

// Series is one set of values.
type Series struct {
	Name   string // for the legend, which leaves out a blank or a repeated name
	Color  present.Color
	Colors []present.Color // for each bar, in place of Color
	Stroke Stroke

	X    []float64 // among Lines, in place of the chart's At
	Y    []float64 // NaN is a missing bar, or a break in a line
	Tips []string  // if set, what each bar or point stands for

	// Upright makes each X a line from the bottom of a Lines chart to its top. Such
	// a series has Tips and no Y, and only a screen shows it.
	Upright bool
}

// Point adds a point to a series of Lines.
func (s *Series) Point(x, y float64) {
	s.X = append(s.X, x)
	s.Y = append(s.Y, y)
}

// Step adds a point to a series of Lines, to which the last value holds level.
func (s *Series) Step(x, y float64) {
	if len(s.Y) > 0 {
		s.Point(x, s.Y[len(s.Y)-1])
	}
	s.Point(x, y)
}

// Break makes the next point of a series of Lines start a new line.
func (s *Series) Break() {
	if len(s.X) > 0 {
		s.Point(s.X[len(s.X)-1], math.NaN())
	}
}

// XOf returns the x of each point of a series.
func (c *Chart) XOf(s Series) []float64 {
	if s.X != nil {
		return s.X
	}
	return c.At
}

// Levels returns where each bar of a Waterfall ends. A change starts at the level before it.
func (c *Chart) Levels() []float64 {
	levels := slices.Clone(c.Series[0].Y)
	for i := 1; i < len(levels)-1; i++ {
		levels[i] += levels[i-1]
	}
	return levels
}

// The colours of a Waterfall's changes, unless its series has Colors.
const (
	RiseColor present.Color = "#D1495B"
	FallColor present.Color = "#4C9A6A"
)

// AxisStep returns the least of 1, 2 and 5 times a power of ten that cuts a positive
// length into at most so many parts. The 168 hours of a week are cut into days instead.
func AxisStep(length float64, parts int) float64 {
	const hoursInAWeek, rounding = 168, 1e-9
	if length == hoursInAWeek && parts > 1 {
		return 24
	}
	size := length / float64(parts)
	power := math.Pow10(int(math.Floor(math.Log10(size))))
	for _, multiple := range []float64{1, 2, 5} {
		if size <= multiple*power*(1+rounding) {
			return multiple * power
		}
	}
	return 10 * power
}
