package view

import (
	"fmt"
	"net/url"
	"path/filepath"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/chart"
	"github.com/capplan/capplan/cmd/internal/web/internal/grid"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// Demand is the page of some demand files. It has a Question, a Problem or a Fit.
type Demand struct {
	Settings url.Values
	Cases    []store.CaseSummary

	Question *demand.ChoiceError
	Problem  string
	Fit      *Fit
}

// Named returns the values of a setting that may have several, with a blank for one more.
// It is empty while the page asks for that setting.
func (d *Demand) Named(setting string) []string {
	if d.Question != nil && d.Question.Option == setting {
		return nil
	}
	return append(slices.Clone(d.Settings[setting]), "")
}

// Advised reports whether there is a message that may point to the settings that are folded away.
func (d *Demand) Advised() bool {
	return d.Problem != "" || d.Fit != nil && len(d.Fit.Warnings) > 0
}

// FileNames names some files in a heading.
func FileNames(paths []string) string {
	if name := filepath.Base(paths[0]); len(paths) > 1 {
		return name + " and " + present.Count(len(paths)-1, "other file")
	}
	return filepath.Base(paths[0])
}

// Fit is the bands and scenarios that were built.
type Fit struct {
	Findings, Warnings []string
	Problems           *grid.Table
	Curves             *chart.Figure
	Tables             []*grid.Table
}

// NewFit shows what was read, and how well the bands fit it.
func NewFit(d *workbench.Demand) *Fit {
	v := &Fit{Findings: d.Findings(), Warnings: slices.Clone(d.Warnings), Problems: NewFindings(d.Problems, nil).Problems, Curves: curves(d)}
	for _, dependent := range d.Dependents {
		v.Warnings = append(v.Warnings, dependent.String())
	}
	years := grid.New("years", "Years", grid.Text("Year"), grid.Number("Length", "hours"), grid.Number("Peak", "MW"), grid.Number("Mean", "MW"),
		grid.Number("Energy", "GWh"), grid.Percent("Error of the fit"))
	for i, y := range d.Years {
		years.Row(y.Name, y.Hours, y.PeakMW, y.MeanMW, y.EnergyGWh, d.Fits[i].Error)
	}
	columns := []grid.Column{grid.Text("Scenario"), grid.Percent("Probability")}
	for _, band := range d.Bands {
		columns = append(columns, grid.Number(band.Name, fmt.Sprintf("MW for %s h", present.Number(band.Hours))))
	}
	scenarios := grid.New("scenarios", string(plan.SheetScenarios), columns...)
	for _, s := range d.Scenarios {
		row := []any{s.Name, s.Probability}
		for _, mw := range s.DemandMW {
			row = append(row, mw)
		}
		scenarios.Row(row...)
	}
	v.Tables = []*grid.Table{years, scenarios}
	return v
}

func curves(d *workbench.Demand) *chart.Figure {
	x, y := chart.Axis{Title: "Hours a year", Tight: true}, chart.Axis{Title: "Demand", Unit: "MW"}
	for _, fit := range d.Fits {
		for _, point := range fit.Points {
			x, y = x.Over(point.Hours), y.Over(point.CurveMW, point.StepMW)
		}
	}
	p := chart.NewPlot("The load-duration curve of each year, and the steps that stand for it.", chart.Medium, 340, x, y)
	p.Note = "The dashed lines are the history, and the steps are the bands that stand for it, before growth."
	picked, colors := spaced(len(d.Fits))
	for k, i := range picked {
		var curve, steps []chart.Point
		for _, point := range d.Fits[i].Points {
			curve, steps = append(curve, chart.Point{X: point.Hours, Y: point.CurveMW}), append(steps, chart.Point{X: point.Hours, Y: point.StepMW})
		}
		p.Line(chart.Key{Color: colors[k], Stroke: chart.Dashed}, d.Fits[i].Year, curve)
		p.Line(chart.Key{Name: d.Fits[i].Year, Color: colors[k], Stroke: chart.Solid}, d.Fits[i].Year, steps)
	}
	if len(picked) < len(d.Fits) {
		p.Note += fmt.Sprintf(" These are %d of the %d years.", len(picked), len(d.Fits))
	}
	return p.Figure
}
