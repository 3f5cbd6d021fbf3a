package view

import (
	"net/url"
	"path/filepath"
	"slices"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/store"
)

// Demand is the page of some demand files. It has a Question, a Problem or a Fit.
type Demand struct {
	Settings url.Values
	Cases    []store.CaseSummary
	Workbook string // the name of a case's workbook that came with the files

	Question *demand.ChoiceError
	Problem  string
	Fit      *Fit
}

// Named returns the values of a setting that may have several, with a blank for one more.
// It leaves out what the page is asking about.
func (d *Demand) Named(setting string) []string {
	values := append(slices.Clone(d.Settings[setting]), "")
	switch {
	case d.Question == nil || d.Question.Option != setting:
		return values
	case setting != demand.OptionProfile:
		return nil
	}
	asked, _ := demand.ParseOutput(d.Question.Choices[0].Value) // Only its name is wanted.
	return slices.DeleteFunc(values, func(text string) bool {
		output, _ := demand.ParseOutput(text)
		return output.Profile == asked.Profile
	})
}

// HasBands reports whether the settings of bands can matter.
func (d *Demand) HasBands() bool { return d.Fit == nil || !d.Fit.IsHourly }

// HasProfiles reports whether profiles can be added.
func (d *Demand) HasProfiles() bool {
	return d.Fit == nil || d.Fit.IsHourly || d.Workbook == "" && !d.Settings.Has("into")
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

// Fit is the demand that was built.
type Fit struct {
	IsHourly bool
	Warnings []string
	Problems *document.Table
	Document *document.Document
}

// NewFit shows what was read, and what was made of it.
func NewFit(d *workbench.Demand) *Fit {
	v := &Fit{IsHourly: d.Weathers != nil, Warnings: slices.Clone(d.Warnings), Problems: NewFindings(d.Problems, nil).Problems, Document: d.Document()}
	for _, dependent := range d.Dependents {
		v.Warnings = append(v.Warnings, dependent.String())
	}
	return v
}
