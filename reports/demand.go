package reports

import (
	"fmt"
	"io"
	"slices"
	"time"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/internal/sheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// DemandFit says where a case's bands came from, and how well they fit.
type DemandFit struct {
	Findings []string // what was read, as sentences
	Warnings []string
	Years    []DemandYear

	// Hours are where the curves of all Years are traced. Two equal hours are
	// the edge of a step.
	Hours []float64

	// Case, if set, holds the bands and scenarios that were built.
	Case *plan.Case

	// Weathers, if set, are what was built in place of bands: one for each of Years.
	Weathers *expansion.Hours
}

// DemandYear is one year of demand history.
type DemandYear struct {
	Name                             string
	Hours, PeakMW, MeanMW, EnergyGWh float64

	PeakAt time.Time // may be zero

	Scale           float64   // by which the year was multiplied before it was fitted
	ErrorMW, Error  float64   // the root mean square gap, in MW and as a share of the mean
	CurveMW, StepMW []float64 // parallel to DemandFit.Hours
}

// WriteDemandFit writes a copy of an input workbook with two more sheets: what was
// found in the history, with a chart of each year against its bands, and the
// charts' points. Importing knows the two by name, and passes over them.
func WriteDemandFit(w io.Writer, workbook io.Reader, fit DemandFit) error {
	return sheet.Append(w, workbook, fit.Document())
}

// Document describes the fit. It has the warnings only for the record, since an
// interface words their remedies in its own way.
func (fit DemandFit) Document() *doc.Document {
	if fit.Weathers != nil {
		return fit.weatherDocument()
	}
	d, s := fit.open("Bands and scenarios from demand history", "these bands", fit.overview(), fit.yearTable())
	points := fit.pointTable()
	charts := fit.yearCharts(points)
	alone := 2 - len(charts)%2
	for _, chart := range charts[:alone] {
		s.AddAt(doc.Exhaustive, chart)
	}
	for pair := range slices.Chunk(charts[alone:], 2) {
		s.AddAt(doc.Exhaustive, pair)
	}
	d.Add(doc.Appendix, "capplan curves", points.Title).Under("", doc.Exhaustive).Add(points)
	if fit.Case != nil { // The workbook has them on its own sheets.
		s.AddAt(doc.Digest, demandBandTable(fit.Case))
		d.Add(doc.Sheet, "Scenarios", "").Under("", doc.Digest).AddAt(doc.Supporting, demandScenarioTable(fit.Case))
	}
	return d
}

// open starts the document with what was read, and the warnings about it.
func (fit DemandFit) open(title, made string, overview *doc.Chart, years *doc.Table) (*doc.Document, *doc.Section) {
	const mostLines, mostYears = 20, 7 // that can be read on one printed page
	d, layout := &doc.Document{Title: "Demand history", Footer: title}, doc.Page
	if len(fit.Findings)+len(fit.Warnings) > mostLines || len(fit.Years) > mostYears {
		layout = doc.Sheet
	}
	s := d.Add(layout, "capplan fit", title)
	if n := len(fit.Warnings); n > 0 {
		s.AddAt(doc.Exhaustive, doc.Notice{Tone: doc.Caution, Text: fmt.Sprintf("Before you rely on %s, read %s below.", made, present.Count(n, "warning"))})
	}
	s.AddAt(doc.Digest, overview)
	s.Add(doc.Heading("What was read"), doc.List(fit.Findings), years)
	if len(fit.Warnings) > 0 {
		s.AddAt(doc.Exhaustive, doc.Heading("Warnings"), doc.List(fit.Warnings))
	}
	return d, s
}

// detrending is the year's scale, or blank if it has none.
func (y DemandYear) detrending() plan.Optional {
	return plan.Optional{Value: y.Scale, Set: y.Scale != 1}
}

func (fit DemandFit) yearTable() *doc.Table {
	t := doc.NewTable("years", "Years", doc.Text("Year"), doc.Exact("Hours", ""), doc.Number("Peak", "MW"), doc.Mixed("Peak at").At(doc.Digest),
		doc.Number("Mean load", "MW").At(doc.Supporting), doc.Number("Energy", "GWh"),
		doc.Quantity("Scaled", "times").At(doc.Exhaustive), doc.Quantity("Detrended", "times").At(doc.Digest),
		doc.Number("Fit error", "MW"), doc.Percent("Of mean load"))
	t.Note = "Each year's bands add up to its peak and keep its mean load. The fit error is the root mean square gap between its load-duration curve and the steps."
	t.PageSize = len(fit.Years)
	for _, y := range fit.Years {
		t.Row(y.Name, y.Hours, y.PeakMW, y.PeakAt, y.MeanMW, y.EnergyGWh, y.Scale, y.detrending(), y.ErrorMW, y.Error)
	}
	return t
}

func demandBandTable(c *plan.Case) *doc.Table {
	t := doc.NewTable("bands", "Bands", doc.Text("Band"), doc.Exact("Needed for", "hours a year"),
		doc.Number("Lowest", "MW"), doc.Number("Expected", "MW").Summed(), doc.Number("Highest", "MW"))
	t.PageSize, t.Matrix = len(c.Bands), true
	for j, band := range c.Bands {
		mw, varies := present.BandDemand(c, j), len(c.Scenarios) > 1
		t.Row(band.Name, band.Hours, plan.Optional{Value: mw.LowestMW, Set: varies}, mw.ExpectedMW, plan.Optional{Value: mw.HighestMW, Set: varies})
	}
	return t
}

func demandScenarioTable(c *plan.Case) *doc.Table {
	t := doc.NewTable("scenarios", "Scenarios", doc.Text("Scenario"), doc.Percent("Probability"))
	t.Matrix = true
	for _, s := range c.Scenarios {
		t.Row(s.Name, s.Probability)
	}
	for j, band := range c.Bands {
		doc.AddColumn(t, doc.Number(band.Name, "MW"), list.Map(c.Scenarios, func(s plan.Scenario) float64 { return s.DemandMW[j] }))
	}
	return t
}

func (fit DemandFit) pointTable() *doc.Table {
	t := doc.NewTable("points", "Load-duration curves and their steps")
	t.Note = "The points that the charts draw, after detrending and before growth."
	doc.AddColumn(t, doc.Exact("Hours", ""), fit.Hours)
	for _, y := range fit.Years {
		doc.AddColumn(t, doc.Number(y.Name+" demand", ""), y.CurveMW)
		doc.AddColumn(t, doc.Number(y.Name+" bands", ""), y.StepMW)
	}
	return t
}

func (fit DemandFit) curveChart(title string) *doc.Chart {
	return &doc.Chart{Form: doc.Lines, Title: title, X: doc.Exact("Hours a year", ""), Y: doc.Number("Demand", "MW"), At: fit.Hours, Tight: true, FromZero: true}
}

// yearCharts has a chart of each year against its bands, the latest first.
func (fit DemandFit) yearCharts(points *doc.Table) (charts doc.Charts) {
	for _, y := range slices.Backward(fit.Years) {
		chart := fit.curveChart("Load-duration curve of " + y.Name)
		if y.Scale != 1 {
			chart.Title += ", detrended"
		}
		chart.Points = points
		chart.Series = []doc.Series{{Name: y.Name + " demand", Color: present.DemandColor, Y: y.CurveMW}, {Name: y.Name + " bands", Color: present.BandColor, Y: y.StepMW}}
		charts = append(charts, chart)
	}
	return charts
}

// overview draws a few of the years in one chart.
func (fit DemandFit) overview() *doc.Chart {
	chart := fit.curveChart("The bands against the history")
	chart.Note = "The dashed lines are the history, and the steps are the bands that stand for it, before growth."
	shown := min(len(fit.Years), len(rampColors))
	colors := spreadOver(rampColors, shown)
	for k, y := range spreadOver(fit.Years, shown) {
		chart.Series = append(chart.Series, doc.Series{Color: colors[k], Stroke: doc.Dashed, Y: y.CurveMW}, doc.Series{Name: y.Name, Color: colors[k], Y: y.StepMW})
	}
	if shown < len(fit.Years) {
		chart.Note += fmt.Sprintf(" These are %d of the %d years.", shown, len(fit.Years))
	}
	return chart
}
