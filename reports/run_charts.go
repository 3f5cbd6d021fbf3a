package reports

import (
	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// labelledBands is as many bands as a small chart can name one by one.
const labelledBands = 12

// staircase gives each step of a curve its two corners.
func staircase(heights []float64) (corners []float64) {
	for _, height := range heights {
		corners = append(corners, height, height)
	}
	return corners
}

// stairEdges returns the x of each corner of a staircase, from the edges of its steps.
func stairEdges(edges []float64) []float64 { return staircase(edges)[1 : 2*len(edges)-1] }

func loadDurationChart(c *plan.Case, result *plan.Result) *doc.Chart {
	stack := present.LoadDuration(c, result)
	chart := &doc.Chart{
		Form: doc.Areas, Title: "What serves the load", At: stairEdges(stack.Hours),
		X: doc.Exact("Hours", "a year"), Y: doc.Number("Power", "MW"),
	}
	for _, layer := range stack.Layers {
		chart.Series = append(chart.Series, doc.Series{Name: layer.Name, Color: layer.Color, Y: staircase(layer.MW)})
	}
	demand := doc.Series{Name: "Expected demand", Color: present.DemandColor, Y: staircase(stack.DemandMW)}
	if len(stack.Layers) > 0 {
		demand.Stroke = doc.Solid
	}
	chart.Series = append(chart.Series, demand)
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
