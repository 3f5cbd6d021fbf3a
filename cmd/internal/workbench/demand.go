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
)

// DemandCase is the kind of workbook that is built from demand history.
const DemandCase Output = "case built from demand history"

// DemandRequest asks for bands and scenarios from demand history.
type DemandRequest struct {
	Files []string
	Into  string // the workbook whose other sheets are kept; may be blank

	demand.ReadOptions
	demand.BuildOptions
}

// Inputs returns the paths that the request reads.
func (r DemandRequest) Inputs() []string { return append(slices.Clone(r.Files), r.Into) }

// Demand is a workbook built from demand history, and all that can be said of it.
// It is complete in memory, so the files that it came from may be deleted.
type Demand struct {
	*demand.History
	*demand.Model

	// Dependents are the cells of the Into workbook that named or read its old bands.
	Dependents []importer.Problem

	// Problems are what keeps the new workbook from being solved as it is. They
	// are looked for only if it was built into another.
	Problems []importer.Problem

	workbook []byte
}

// BuildDemand reads demand history and fits bands to it. If the files leave open
// which columns or zones are meant, the error is a *demand.ChoiceError.
func BuildDemand(ctx context.Context, request DemandRequest) (_ *Demand, err error) {
	if request.Into != "" { // first, since a mistyped name should not wait for twenty years to be read
		if request.Earlier, err = importer.ReadBands(request.Into); err != nil {
			return nil, err
		}
	}
	d := &Demand{}
	if d.History, err = demand.Read(ctx, request.Files, request.ReadOptions); err != nil {
		return nil, err
	}
	if d.Model, err = demand.Build(d.History, request.BuildOptions); err != nil {
		return nil, err
	}
	var input, fit, whole bytes.Buffer
	if d.Dependents, err = importer.WriteDemand(&input, d.Case(), request.Into); err != nil {
		return nil, err
	}
	if err := reports.WriteDemandFit(&fit, nil, d.fitReport()); err != nil {
		return nil, err
	}
	if err := importer.AppendSheets(&whole, input.Bytes(), fit.Bytes()); err != nil {
		return nil, err
	}
	if d.workbook = whole.Bytes(); request.Into != "" {
		d.Problems, err = problemsOf(d.workbook)
	}
	return d, err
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

// Document describes the bands, and how well they fit the history.
func (d *Demand) Document() *document.Document { return d.fitReport().Document() }

func (d *Demand) fitReport() reports.DemandFit {
	report := reports.DemandFit{Findings: d.Findings(), Warnings: slices.Clone(d.Warnings), Case: d.Case()}
	for _, dependent := range d.Dependents {
		report.Warnings = append(report.Warnings, dependent.String())
	}
	for _, point := range d.Fits[0].Points {
		report.Hours = append(report.Hours, point.Hours)
	}
	for i, y := range d.Years {
		fit := d.Fits[i]
		year := reports.DemandYear{
			Name: y.Name, Hours: y.Hours, PeakMW: y.PeakMW, MeanMW: y.MeanMW, EnergyGWh: y.EnergyGWh,
			PeakAt: y.PeakAt, Scale: fit.Scale, ErrorMW: fit.ErrorMW, Error: fit.Error,
		}
		for _, point := range fit.Points {
			year.CurveMW, year.StepMW = append(year.CurveMW, point.CurveMW), append(year.StepMW, point.StepMW)
		}
		report.Years = append(report.Years, year)
	}
	return report
}
