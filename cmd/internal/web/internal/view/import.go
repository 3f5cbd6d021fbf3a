package view

import (
	"net/url"
	"slices"
	"strconv"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Findings is what is wrong with a file, and what is worth a look.
type Findings struct {
	Problems, Warnings *document.Table
	Costly             int  // how many of the warnings can change the cost
	Located            bool // some cell can be marked

	IsCSV    bool
	Encoding string // that was chosen for CSV files
}

// NewFindings lists findings by sheet and cell.
func NewFindings(problems, warnings []importer.Problem) Findings {
	f := Findings{Problems: document.NewTable("problems", "Problems", document.Text("Sheet"), document.Text("Cell"), document.Prose("What was found"))}
	for _, problem := range importer.Group(problems) {
		f.Problems.Row(problem.Sheet, problem.Cell, Sentence(problem.Message))
	}
	var listed []plan.Warning
	for _, warning := range importer.Group(warnings) {
		warning.Message = Sentence(warning.Message)
		listed = append(listed, plan.Warning(warning))
		if warning.AffectsCost {
			f.Costly++
		}
	}
	f.Warnings = reports.WarningTable(listed)
	f.Located = slices.ContainsFunc(slices.Concat(problems, warnings), func(p importer.Problem) bool { return p.Sheet != "" })
	return f
}

// Review is an input that is ready to be stored.
type Review struct {
	Findings
	Name, Size string
	Last       *plan.Version // nil for a new case
	Next       int
	Changes    *document.Table // nil for a new case, or if nothing has changed
	Summary    []string        // of the changes

	// TakenBy names the other model, if a case of that model has the name already.
	TakenBy string

	// Overtaken is set if the form was made before Last was stored, from another
	// tab or a command. Storing would then undo changes that were never shown.
	Overtaken  bool
	Note, AsOf string // as they were sent
}

// Same reports whether the last version has this content already.
func (v Review) Same() bool { return v.Last != nil && v.Changes == nil }

// NewReview compares an input with the last version of its case, which is zero if there is none.
func NewReview(name string, c schema.Case, last workbench.Stored, findings Findings, sent url.Values) Review {
	v := Review{Findings: findings, Name: name, Size: workbench.Size(c), Next: last.Number + 1, Note: sent.Get("note"), AsOf: sent.Get("as-of")}
	if last.Content == nil {
		return v
	}
	if last.Content.Schema() != c.Schema() {
		v.TakenBy = last.Content.Schema().Name
		return v
	}
	v.Name, v.Last = last.Case, &last.Version
	if last.Content.Hash() != c.Hash() {
		d := present.NewDifferenceOf(last.Version, last.Content, plan.Version{}, c)
		v.Changes, v.Summary = reports.ChangeTable(d), d.Sentences()
		v.Overtaken = sent.Has("next") && sent.Get("next") != strconv.Itoa(v.Next)
	}
	return v
}
