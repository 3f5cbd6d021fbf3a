package view

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// Cases is the first page.
type Cases struct{ Current, Archived *document.Table }

// NewCases lists the cases, the last changed first.
func NewCases(cases []store.CaseSummary) Cases {
	cases = slices.SortedStableFunc(slices.Values(cases), func(a, b store.CaseSummary) int { return b.ImportedAt.Compare(a.ImportedAt) })
	table := func(isArchived bool) *document.Table {
		t := workbench.CaseTable(list.Where(cases, func(c store.CaseSummary) bool { return c.Archived == isArchived }))
		t.Columns[len(t.Columns)-1].Detail = document.Exhaustive // The notes would not fit, and each case's page has them.
		return t
	}
	v := Cases{Current: table(false), Archived: table(true)}
	v.Current.Empty = "Every case is archived."
	v.Archived.ID, v.Archived.Title = "archived", "Archived cases"
	return v
}

// Runs lists runs with a box to tick for each.
func Runs(runs []plan.Run) *document.Table {
	t := reports.RunTable(runs)
	t.Note = "Tick two or more to compare them."
	t.Columns = slices.Insert(t.Columns, 0, document.Text(""))
	for i, run := range runs {
		box := document.Cell{Text: fmt.Sprintf("Compare run %d", run.ID), Link: layout.Tick(fmt.Sprint(run.ID))}
		t.Rows[i].Cells = slices.Insert(t.Rows[i].Cells, 0, box)
		t.Rows[i].Cells[1].Text = fmt.Sprintf("Run %d", run.ID)
	}
	return t
}

// History is the page of a case.
type History struct {
	Version        plan.Version
	Archived       bool
	Origin         string // of a variant
	Base           plan.Version
	Trend          *document.Document
	Versions, Runs *document.Table
}

// NewHistory lists the versions of a case, newest first.
func NewHistory(open plan.Version, h *present.History, runs *document.Table) History {
	v := History{Version: open, Trend: reports.HistoryDocument(h), Versions: reports.VersionTable(h), Runs: runs}
	slices.Reverse(v.Versions.Rows)
	for _, round := range h.Rounds {
		if round.Version.Number == open.Number {
			v.Origin, v.Base = round.Origin(), round.Base
		}
	}
	return v
}
