package sheet

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

// captionedBars is as many upright bars as have room for a caption under each.
const captionedBars = 8

// chart is a native Excel chart, with the table of the points that it draws.
type chart struct {
	document.Chart
	placed *table        // its Points, once they are on a sheet
	ranges []seriesRange // parallel to Series
	frame  frame
	floor  float64 // where the value axis of a waterfall starts, if not at zero
}

// seriesRange is where a series stands in the table of points.
type seriesRange struct{ xColumn, yColumn, rows int }

// frame is where a chart sits on its sheet.
type frame struct {
	sheet                *xlsx.Sheet
	width                float64 // in digits
	topLeft, bottomRight xlsx.Anchor
}

func newChart(described *document.Chart) *chart {
	ch := &chart{Chart: *described}
	ch.Series = slices.DeleteFunc(slices.Clone(ch.Series), func(s document.Series) bool { return len(s.Y) == 0 })
	switch ch.Form {
	case document.Waterfall:
		ch.floatChanges()
	case document.Tornado:
		ch.Stacked = ch.isOpposed()
	default:
	}
	return ch
}

func (ch *chart) isLevel() bool { return ch.Form == document.Bars || ch.Form == document.Tornado }

func (ch *chart) hasBars() bool { return ch.Form != document.Areas && ch.Form != document.Lines }

// rows returns the chart's height, in rows of a table.
func (ch *chart) rows() int {
	if ch.isLevel() {
		return cmp.Or(ch.Rows, 3+2*len(ch.Series)+len(ch.Categories)*5/4)
	}
	return cmp.Or(ch.Rows, 14)
}

// isOpposed reports whether the two bars of each row of a tornado lie on either side
// of zero. Only then can they share a line, since two on one side would add up.
func (ch *chart) isOpposed() bool {
	for i, low := range ch.Series[0].Y {
		if low*ch.Series[len(ch.Series)-1].Y[i] > 0 {
			return false
		}
	}
	return true
}

// floatChanges turns a waterfall into stacked columns, in which a change floats on
// an invisible base. Excel stacks the two sides of zero apart, so the part of a
// change that lies below zero is a series of its own.
func (ch *chart) floatChanges() {
	amounts, colors, levels := ch.Series[0].Y, ch.Series[0].Colors, ch.Levels()
	series := func(name string, color present.Color) document.Series {
		return document.Series{Name: name, Color: color, Y: slices.Repeat([]float64{math.NaN()}, len(amounts))}
	}
	base, totals := series("Base", ""), series("Total", present.FleetColor)
	rises, risesBelow := series("Increase", document.RiseColor), series("Increase below zero", document.RiseColor)
	falls, fallsBelow := series("Decrease", document.FallColor), series("Decrease below zero", document.FallColor)
	others, othersBelow := series("Other", ""), series("Other below zero", "")

	for i, amount := range amounts {
		if i == 0 || i == len(amounts)-1 {
			totals.Y[i] = amount
			continue
		}
		above, below := rises, risesBelow
		if amount < 0 {
			above, below = falls, fallsBelow
		}
		if colors != nil && colors[i] != "" {
			others.Color, othersBelow.Color = colors[i], colors[i]
			above, below = others, othersBelow
		}
		low, high := min(levels[i-1], levels[i]), max(levels[i-1], levels[i])
		base.Y[i] = max(low, 0) + min(high, 0)
		above.Y[i] = cmp.Or(max(high, 0)-max(low, 0), math.NaN())
		below.Y[i] = cmp.Or(min(low, 0)-min(high, 0), math.NaN())
	}
	ch.Series = []document.Series{base, totals, rises, falls, risesBelow, fallsBelow}
	if others.Color != "" {
		ch.Series = append(ch.Series, others, othersBelow)
	}
	ch.floor = floorUnder(levels)
	ch.Stacked = true
}

// tabulate makes the table of Points. It gives each series a column, and another for
// its x unless it shares the x of the series before it.
func (ch *chart) tabulate() {
	ch.Points = &document.Table{}
	xColumn := 0
	for i, s := range ch.Series {
		if i == 0 || !slices.Equal(s.X, ch.Series[i-1].X) {
			xColumn = len(ch.Points.Columns)
			document.AddColumn(ch.Points, pointColumn(ch.X, ch.X.Name), ch.xCells(s))
		}
		ch.ranges = append(ch.ranges, seriesRange{xColumn, len(ch.Points.Columns), len(s.Y)})
		document.AddColumn(ch.Points, pointColumn(ch.Y, label(cmp.Or(s.Name, ch.Y.Name))), s.Y)
	}
}

// pointColumn makes a column of the table of Points from an axis.
func pointColumn(axis document.Column, name string) document.Column {
	axis.Name, axis.Detail = name, document.Essential
	if axis.Kind != document.VerbatimKind { // An input is copied from here, and so keeps its unit.
		axis.Unit = ""
	}
	return axis
}

// referTo finds each series in a table that is on some sheet already.
func (ch *chart) referTo(t *table) {
	for _, s := range ch.Series {
		column := slices.IndexFunc(t.Columns, func(c document.Column) bool { return c.Name == s.Name })
		ch.ranges = append(ch.ranges, seriesRange{0, column, len(t.Rows)})
	}
}

func (ch *chart) xCells(s document.Series) (cells []any) {
	for i, category := range ch.Categories {
		category = label(category)
		if ch.Captions != nil && !ch.isLevel() && (len(ch.Categories) <= captionedBars || ch.Form == document.Waterfall) {
			category += "\n" + ch.Captions[i]
		}
		cells = append(cells, category)
	}
	for _, x := range ch.XOf(s) {
		if ch.Form == document.Areas {
			x = math.Ceil(x) // Its axis takes whole numbers only.
		}
		cells = append(cells, x)
	}
	return cells
}
