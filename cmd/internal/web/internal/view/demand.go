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
	Warnings []string
	Problems *document.Table
	Document *document.Document
}

// NewFit shows what was read, and how well the bands fit it.
func NewFit(d *workbench.Demand) *Fit {
	v := &Fit{Warnings: slices.Clone(d.Warnings), Problems: NewFindings(d.Problems, nil).Problems, Document: d.Document()}
	for _, dependent := range d.Dependents {
		v.Warnings = append(v.Warnings, dependent.String())
	}
	return v
}
