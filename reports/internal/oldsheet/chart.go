package sheet

import "github.com/capplan/capplan/reports/present"

type chartKind int

const (
	columnChart chartKind = iota
	barChart
	stepChart
	lineChart
)

const defaultChartRows = 14

// Chart is a native Excel chart of a table's columns. If the table is on no
// sheet, it is put on a last sheet named "Chart data".
type Chart struct {
	Rows           int     // height, in rows of a table
	XTitle, YTitle string  // of the category axis and the value axis
	XMax           float64 // if set, the x axis of a Lines chart runs from 0 to it

	// Stacked piles the series of a Columns or Bars chart on one another.
	Stacked bool

	kind       chartKind
	title      string
	table      *Table
	categories int
	series     []Series
	floor      float64 // where the value axis starts, if above zero
	frame      frame
}

// Series is one column of a chart's table. The column's name is its legend.
type Series struct {
	Column int
	Color  present.Color   // blank: invisible, and left out of the legend
	Colors []present.Color // for each row, in place of Color
	Labels bool            // print each value at its bar
	Line   bool            // in a Steps chart: a line over the stack, not a layer of it

	unlisted bool // left out of the legend
}

// frame is where a chart sits on its sheet.
type frame struct {
	cell  string
	width float64
	rows  int
	apart bool // it leaves a gap after the chart on its left
}

// Columns returns a chart of upright bars, one group for each row of t.
func Columns(title string, t *Table, categories int, series ...Series) *Chart {
	return newChart(columnChart, title, t, categories, series)
}

// Bars returns a chart of level bars, with the first row on top. It suits long names.
func Bars(title string, t *Table, categories int, series ...Series) *Chart {
	return newChart(barChart, title, t, categories, series)
}

// Lines returns a chart of lines over a column of numbers, drawn to scale.
func Lines(title string, t *Table, x int, series ...Series) *Chart {
	return newChart(lineChart, title, t, x, series)
}

// Steps returns a chart of stacked areas over a column of ascending whole
// numbers, drawn to scale. Two rows with the same x make a vertical edge.
func Steps(title string, t *Table, x int, series ...Series) *Chart {
	return newChart(stepChart, title, t, x, series)
}

func newChart(kind chartKind, title string, t *Table, categories int, series []Series) *Chart {
	return &Chart{Rows: defaultChartRows, kind: kind, title: title, table: t, categories: categories, series: series}
}
