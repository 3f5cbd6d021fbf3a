package reports

import (
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// labelledBands is as many bands as a small chart can name one by one.
const labelledBands = 12

// withDemand returns the layers that serve a demand, and then the demand as a line over
// them. Without any layers, the demand is itself filled in.
func withDemand(layers []doc.Series, name string, mw []float64) []doc.Series {
	demand := doc.Series{Name: name, Color: present.DemandColor, Y: mw}
	if len(layers) > 0 {
		demand.Stroke = doc.Solid
	}
	return append(slices.Clone(layers), demand)
}

// drawAsSteps makes areas of a chart's series, whose values each hold from one edge to the next.
func drawAsSteps(chart *doc.Chart, edges []float64) {
	corners := func(values []float64) (doubled []float64) {
		for _, v := range values {
			doubled = append(doubled, v, v)
		}
		return doubled
	}
	chart.Form, chart.At = doc.Areas, corners(edges)[1:2*len(edges)-1]
	for i := range chart.Series {
		chart.Series[i].Y = corners(chart.Series[i].Y)
	}
}

func loadDurationChart(c *plan.Case, result *plan.Result) *doc.Chart {
	stack := present.LoadDuration(c, result)
	layers := list.Map(stack.Layers, func(l present.Layer) doc.Series { return doc.Series{Name: l.Name, Color: l.Color, Y: l.MW} })
	chart := &doc.Chart{Title: "What serves the load", X: doc.Exact("Hours", "a year"), Y: doc.Number("Power", "MW")}
	chart.Series = withDemand(layers, "Expected demand", stack.DemandMW)
	drawAsSteps(chart, stack.Hours)
	return chart
}

// barChart returns a chart of one series of level bars, for addBar to fill.
func barChart(title string, x, y doc.Column) *doc.Chart {
	return &doc.Chart{Form: doc.Bars, Title: title, X: x, Y: y, Labelled: true, Series: make([]doc.Series, 1)}
}

func addBar(chart *doc.Chart, name string, value float64, color present.Color) {
	chart.Categories = append(chart.Categories, name)
	s := &chart.Series[0]
	s.Y = append(s.Y, value)
	s.Colors = append(s.Colors, color)
}

func (r *runReport) costChart() *doc.Chart {
	chart := barChart("Expected cost by part", doc.Text("Part"), doc.Money("Expected cost", r.perYear))
	for _, part := range shownParts(r.result.Costs) {
		addBar(chart, part.Name, part.Amount, part.Color)
	}
	chart.Rows = 11
	return chart
}

func chanceChart(result *plan.Result) *doc.Chart {
	chart := barChart("Chance of building, by band", doc.Text("Band"), doc.Percent("Chance of building"))
	for _, band := range result.Bands {
		addBar(chart, band.Band, band.BuildProbability, present.NewPlantColor)
	}
	if len(result.Bands) > labelledBands {
		chart.Form, chart.Labelled = doc.Columns, false
	}
	chart.Rows = 11
	return chart
}
