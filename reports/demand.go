package reports

import (
	"fmt"
	"io"
	"slices"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
)

// DemandFit says where a case's bands came from, and how well they fit.
type DemandFit struct {
	Findings []string // what was read, as sentences
	Warnings []string
	Years    []DemandYear

	// Hours are where the curves of all Years are traced. Two equal hours are
	// the edge of a step.
	Hours []float64
}

// DemandYear is one year of demand history.
type DemandYear struct {
	Name                             string
	Hours, PeakMW, MeanMW, EnergyGWh float64

	Scale           float64   // by which the year was multiplied before it was fitted
	ErrorMW, Error  float64   // the root mean square gap, in MW and as a share of the mean
	CurveMW, StepMW []float64 // parallel to DemandFit.Hours
}

// WriteDemandFit writes a copy of an input workbook with two more sheets: what was
// found in the history, with a chart of each year against its bands, and the
// charts' points. Importing knows the two by name, and passes over them.
func WriteDemandFit(w io.Writer, workbook io.Reader, fit DemandFit) error {
	book := sheet.NewBook("Demand history", "Bands and scenarios from demand history")
	const mostLines, mostYears = 20, 7 // that can be read on one printed page
	newSheet := book.Page
	if len(fit.Findings)+len(fit.Warnings) > mostLines || len(fit.Years) > mostYears {
		newSheet = book.Sheet
	}
	s := newSheet("capplan fit", "Bands and scenarios from demand history")
	s.Note("Each year's bands add up to its peak and keep its mean load. The fit error is the root mean square gap between its load-duration curve and the steps.")
	if n := len(fit.Warnings); n > 0 {
		s.Banner(sheet.Caution, fmt.Sprintf("Before you rely on these bands, read %s below.", present.Count(n, "warning")))
	}
	s.Table(fit.yearTable())
	s.Heading("What was found")
	for _, finding := range fit.Findings {
		s.Paragraph(finding)
	}
	if len(fit.Warnings) > 0 {
		s.Heading("Warnings")
	}
	for _, warning := range fit.Warnings {
		s.Paragraph(warning)
	}
	points := fit.pointTable()
	charts := fit.charts(points)
	slices.Reverse(charts) // the latest year first
	alone := 2 - len(charts)%2
	for _, chart := range charts[:alone] {
		s.Charts(chart)
	}
	for pair := range slices.Chunk(charts[alone:], 2) {
		s.Charts(pair...)
	}
	data := book.Appendix("capplan curves", "Load-duration curves and their steps")
	data.Note("The points that the charts draw, after detrending and before growth.")
	data.Table(points)
	return book.Append(w, workbook)
}

func (fit DemandFit) yearTable() *sheet.Table {
	t := sheet.NewTable(sheet.Text("Year").Span(1), sheet.Exact("Hours", "").Span(1),
		sheet.Number("Peak", "MW").Span(2), sheet.Number("Mean load", "MW").Span(2), sheet.Number("Energy", "GWh").Span(2),
		sheet.Number("Scaled", "times").Span(1), sheet.Number("Fit error", "MW").Span(2), sheet.Percent("Of mean load").Span(1))
	for _, y := range fit.Years {
		t.Row(y.Name, y.Hours, y.PeakMW, y.MeanMW, y.EnergyGWh, y.Scale, y.ErrorMW, y.Error)
	}
	return t
}

func (fit DemandFit) pointTable() *sheet.Table {
	columns := []sheet.Column{sheet.Exact("Hours", "")}
	for _, y := range fit.Years {
		columns = append(columns, sheet.Number(y.Name+" demand", ""), sheet.Number(y.Name+" bands", ""))
	}
	t := sheet.NewTable(columns...)
	for i, hours := range fit.Hours {
		cells := []any{hours}
		for _, y := range fit.Years {
			cells = append(cells, y.CurveMW[i], y.StepMW[i])
		}
		t.Row(cells...)
	}
	return t
}

func (fit DemandFit) charts(points *sheet.Table) (charts []*sheet.Chart) {
	for i, y := range fit.Years {
		title := "Load-duration curve of " + y.Name
		if y.Scale != 1 {
			title += ", detrended"
		}
		chart := sheet.Lines(title, points, 0,
			sheet.Series{Column: 1 + 2*i, Color: present.DemandColor}, sheet.Series{Column: 2 + 2*i, Color: present.BandColor})
		chart.XTitle, chart.YTitle, chart.XMax = "Hours a year", "MW", slices.Max(fit.Hours)
		charts = append(charts, chart)
	}
	return charts
}
