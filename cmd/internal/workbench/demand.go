package workbench

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
)

// DemandCase is the kind of workbook that is built from demand history.
const DemandCase Output = "case built from demand history"

// DemandRequest asks for the demand of a case from its history: bands and scenarios,
// or Hours if Into is an expansion case or there are Outputs.
type DemandRequest struct {
	Files []string
	Into  string // the workbook whose other sheets are kept; may be blank

	demand.ReadOptions
	demand.BuildOptions
}

// Inputs returns the paths that the request reads.
func (r DemandRequest) Inputs() []string { return append(slices.Clone(r.Files), r.Into) }

func (r DemandRequest) into() importer.File { return importer.File{Path: r.Into, Encoding: r.Encoding} }

// isHourly reports whether the request is for the Hours of an expansion case.
func (r DemandRequest) isHourly() (bool, error) {
	if r.Into == "" {
		return len(r.Outputs) > 0, nil
	}
	c, err := r.into().ReadPartly()
	if _, isExpansion := c.(*expansion.Case); isExpansion || err != nil || len(r.Outputs) == 0 {
		return isExpansion, err
	}
	return false, remedy.Add(badRequest("a one-year case has no profiles"), "use an expansion workbook, or take the output off the demand with %s", remedy.Subtract)
}

// Demand is a workbook built from demand history, and all that can be said of it.
// It is complete in memory, so the files that it came from may be deleted.
type Demand struct {
	*demand.History
	*demand.Model        // nil if there are Weathers
	Into          string // the path of the workbook that it was built into, if any
	Weathers      *demand.Weathers

	// Dependents are the cells of the Into workbook that named or read its old demand.
	Dependents []importer.Problem

	// Problems are what keeps the new workbook from being solved as it is. They
	// are looked for only if it was built into another.
	Problems []importer.Problem

	workbook []byte
}

// BuildDemand reads demand history and makes a case's demand of it. If the files
// leave open which columns or zones are meant, the error is a *demand.ChoiceError.
func BuildDemand(ctx context.Context, request DemandRequest) (*Demand, error) {
	// The workbook comes first, since a mistyped name should not wait for twenty years to be read.
	isHourly, err := request.isHourly()
	if err != nil {
		return nil, err
	}
	d := &Demand{Into: request.Into}
	build := d.buildBands
	if isHourly {
		build = d.buildHours
	}
	var input, whole bytes.Buffer
	if err := build(ctx, request, &input); err != nil {
		return nil, err
	}
	if err := reports.WriteDemandFit(&whole, &input, d.fitReport()); err != nil {
		return nil, err
	}
	if d.workbook = whole.Bytes(); request.Into != "" {
		d.Problems, err = problemsOf(d.workbook)
	}
	return d, err
}

func (d *Demand) buildBands(ctx context.Context, request DemandRequest, w io.Writer) (err error) {
	if request.Into != "" {
		if request.Earlier, err = request.into().ReadBands(); err != nil {
			return err
		}
	}
	if d.History, err = demand.Read(ctx, request.Files, request.ReadOptions); err != nil {
		return err
	}
	if d.Model, err = demand.Build(d.History, request.BuildOptions); err != nil {
		return err
	}
	d.Dependents, err = request.into().WriteDemand(w, d.Case())
	return err
}

func (d *Demand) buildHours(ctx context.Context, request DemandRequest, w io.Writer) (err error) {
	switch {
	case request.Growth != nil:
		return remedy.Add(badRequest("an expansion case takes its growth from the forecast on its Outlook sheet"), "leave out %s", remedy.Growth)
	case request.Bands != 0 || request.Hours != nil:
		return remedy.Add(badRequest("an expansion case has hours in place of bands"), "leave out %s and %s", remedy.Bands, remedy.Hours)
	}
	if d.History, err = demand.Read(ctx, request.Files, request.ReadOptions); err != nil {
		return err
	}
	if d.Weathers, err = demand.BuildWeathers(d.History, request.Detrend); err != nil {
		return err
	}
	d.Warnings = append(d.Warnings, d.Weathers.Warnings...)
	d.Dependents, err = request.into().WriteHours(w, d.Weathers.Hours)
	return err
}

// Write writes the workbook. Give it to Workbench.Save as a DemandCase.
func (d *Demand) Write(w io.Writer) error {
	_, err := w.Write(d.workbook)
	return err
}

// problemsOf reads a workbook as importing it would.
func problemsOf(workbook []byte) ([]importer.Problem, error) {
	dir, err := os.MkdirTemp("", "capplan-demand-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "case.xlsx")
	if err := os.WriteFile(path, workbook, 0o600); err != nil {
		return nil, err
	}
	_, err = importer.File{Path: path}.Read()
	if refused, ok := errors.AsType[*importer.RefusedError](err); ok {
		return refused.Problems, nil
	}
	return nil, err
}

// Document describes what was read, and what was made of it.
func (d *Demand) Document() *document.Document { return d.fitReport().Document() }

// AllWarnings returns the warnings about the history, and then one for each of the Dependents.
func (d *Demand) AllWarnings() []string {
	return slices.Concat(d.Warnings, list.Map(d.Dependents, importer.Problem.String))
}

func (d *Demand) fitReport() reports.DemandFit {
	report := reports.DemandFit{Findings: d.findings(), Warnings: d.AllWarnings()}
	for _, y := range d.Years {
		report.Years = append(report.Years, reports.DemandYear{Name: y.Name, Hours: y.Hours, PeakMW: y.PeakMW, MeanMW: y.MeanMW, EnergyGWh: y.EnergyGWh, PeakAt: y.PeakAt})
	}
	if d.Weathers != nil {
		report.Weathers = &d.Weathers.Hours
		for i, weather := range d.Weathers.Years {
			report.Years[i].Scale = weather.Scale
		}
		return report
	}
	report.Case = d.Case()
	report.Hours = list.Map(d.Fits[0].Points, func(p demand.Point) float64 { return p.Hours })
	for i, fit := range d.Fits {
		year := &report.Years[i]
		year.Scale, year.ErrorMW, year.Error = fit.Scale, fit.ErrorMW, fit.Error
		for _, point := range fit.Points {
			year.CurveMW, year.StepMW = append(year.CurveMW, point.CurveMW), append(year.StepMW, point.StepMW)
		}
	}
	return report
}
