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

// Demand is the page of some demand files. It has a Question, a Problem or what was Built.
type Demand struct {
	Settings url.Values
	Cases    []store.CaseSummary
	Workbook string // the name of a case's workbook that came with the files

	Question *demand.ChoiceError
	Problem  string
	Built    *workbench.Demand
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
func (d *Demand) HasBands() bool { return d.Built == nil || d.Built.Weathers == nil }

// HasProfiles reports whether profiles can be added.
func (d *Demand) HasProfiles() bool {
	return d.Built == nil || d.Built.Weathers != nil || d.Workbook == "" && !d.Settings.Has("into")
}

// Advised reports whether there is a message that may point to the settings that are folded away.
func (d *Demand) Advised() bool {
	return d.Problem != "" || d.Built != nil && len(d.Built.AllWarnings()) > 0
}

// Problems lists what keeps the workbook that was built from being stored.
func (d *Demand) Problems() *document.Table { return NewFindings(d.Built.Problems, nil).Problems }

// FileNames names some files in a heading.
func FileNames(paths []string) string {
	if name := filepath.Base(paths[0]); len(paths) > 1 {
		return name + " and " + present.Count(len(paths)-1, "other file")
	}
	return filepath.Base(paths[0])
}
