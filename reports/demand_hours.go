package reports

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// weatherDocument describes the Hours of an expansion case, in place of bands.
func (fit DemandFit) weatherDocument() *doc.Document {
	weathers := fit.Weathers.Weathers()
	d, s := fit.open("Hours from demand history", "these hours", nil, fit.weatherTable(weathers))
	charts := doc.Charts{weatherCurves(weathers), averageDay(fit.Weathers)}
	s.Add(charts)
	// Importing knows this sheet by its name, and would not know one made for the charts.
	points := d.Add(doc.Appendix, "capplan curves", "The points that the charts draw").Under("", doc.Exhaustive)
	for i, chart := range charts {
		chart.Points = doc.NewTable(fmt.Sprint("points", i), chart.Title)
		doc.AddColumn(chart.Points, chart.X, chart.At)
		for _, series := range chart.Series {
			column := chart.Y
			column.Name = series.Name
			doc.AddColumn(chart.Points, column, series.Y)
		}
		points.Add(chart.Points)
	}
	return d
}

func (fit DemandFit) weatherTable(weathers []expansion.Weather) *doc.Table {
	detrended := doc.Quantity("Detrended", "times")
	if fit.Years[0].Scale == 1 { // A screen leaves out a blank column by itself.
		detrended = detrended.At(doc.Digest)
	}
	t := doc.NewTable("years", "Weathers", doc.Text("Weather"), doc.Exact("Hours", ""), doc.Number("Peak", "MW"), doc.Mixed("Peak at").At(doc.Digest),
		doc.Number("Energy", "GWh"), detrended)
	t.Note = "Each year is an equally likely weather. Its peak and energy are as read, before any detrending. The forecast on Outlook scales them all alike."
	t.PageSize = len(fit.Years)
	for _, y := range fit.Years {
		t.Row(y.Name, y.Hours, y.PeakMW, y.PeakAt, y.EnergyGWh, y.detrending())
	}
	for p, profile := range fit.Weathers.Profiles {
		means := list.Map(weathers, func(w expansion.Weather) float64 { return stat.Mean(w.Profiles[p], nil) })
		doc.AddColumn(t, doc.Percent("Mean of "+profile.Name), means)
	}
	return t
}

// weatherCurves draws the load-duration curves of a few of the weathers.
func weatherCurves(weathers []expansion.Weather) *doc.Chart {
	const points = 100
	chart := &doc.Chart{Form: doc.Lines, Title: "Load-duration curves", X: doc.Exact("Hours a year", ""), Y: doc.Number("Load", "MW"), Tight: true, FromZero: true}
	for i := range points + 1 { // They lie closer at the peak, where the curve bends.
		chart.At = append(chart.At, float64(i*i*expansion.HoursAYear/(points*points)))
	}
	chart.At = slices.Compact(chart.At)
	shown := min(len(weathers), len(rampColors))
	colors := spreadOver(rampColors, shown)
	for k, w := range spreadOver(weathers, shown) {
		load := slices.Sorted(slices.Values(w.Load))
		exceeded := func(hours float64) float64 { return load[int(float64(len(load)-1)*(1-hours/expansion.HoursAYear))] }
		chart.Series = append(chart.Series, doc.Series{Name: w.Name, Color: colors[k], Y: list.Map(chart.At, exceeded)})
	}
	if shown < len(weathers) {
		chart.Note = fmt.Sprintf("These are %d of the %d weathers.", shown, len(weathers))
	}
	return chart
}

// averageDay lets a reader see that the load and the profiles keep the same clock.
func averageDay(hours *expansion.Hours) *doc.Chart {
	const day = 24
	chart := &doc.Chart{Form: doc.Lines, Title: "The average day", X: doc.Exact("Hour of the day", ""), Y: doc.Percent("Share of peak or capacity"), Tight: true, FromZero: true}
	for hour := range day {
		chart.At = append(chart.At, float64(hour))
	}
	add := func(name string, color present.Color, values []float64, whole float64) {
		means := make([]float64, day)
		for row, value := range values { // Every weather is of whole days.
			means[row%day] += value / whole * day / float64(len(values))
		}
		chart.Series = append(chart.Series, doc.Series{Name: words.Capitalize(name), Color: color, Y: means})
	}
	add("load", present.DemandColor, hours.Load, slices.Max(hours.Load))
	for _, profile := range hours.Profiles {
		add(profile.Name, present.FuelColor(profile.Name), profile.Values, 1)
	}
	return chart
}
