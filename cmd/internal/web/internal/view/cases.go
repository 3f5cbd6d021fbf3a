package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/cmd/internal/web/internal/grid"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// Cases is the first page.
type Cases struct{ Current, Archived *grid.Table }

// NewCases lists the cases, the last changed first.
func NewCases(cases []store.CaseSummary) Cases {
	columns := []grid.Column{
		grid.Text("Case"), grid.Exact("Version", ""), grid.Text("Changed"), grid.Exact("Plants", ""), grid.Exact("Bands", ""),
		grid.Text("Result"), grid.Text("Status"), grid.Money("Expected cost", "a year"),
	}
	v := Cases{grid.New("cases", "Stored cases", columns...), grid.New("archived", "Archived cases", columns...)}
	v.Current.Note, v.Current.Empty = "Each with its newest version, and that version's newest run.", "Every case is archived."
	for _, c := range slices.SortedStableFunc(slices.Values(cases), func(a, b store.CaseSummary) int { return b.ImportedAt.Compare(a.ImportedAt) }) {
		t := v.Current
		if c.Archived {
			t = v.Archived
		}
		status := unsolvedCell
		if c.RunID != 0 {
			status = standingCell(&plan.Result{Status: c.Status, Gap: c.Gap})
		}
		t.Row(grid.Cell{Text: c.Case, Link: CaseLink("", c.Version)}, c.Number, timeCell(c.ImportedAt), c.Plants, c.Bands,
			runCell(c.RunID), status, moneyCell(c.ExpectedCost, c.Currency))
	}
	return v
}

// Runs lists runs with a box to tick for each.
func Runs(runs []plan.Run, currencies map[int64]string) *grid.Table {
	t := grid.New("runs", "Stored runs", grid.Text(""), grid.Text("Run"), grid.Text("Case"), grid.Exact("Version", ""), grid.Text("Solved"),
		grid.Text("Status"), grid.Money("Expected cost", "a year"), grid.Formatted("Time taken", "", duration))
	t.Note, t.Empty = "Tick two or more to compare them.", "Nothing has been solved yet."
	for _, run := range runs {
		t.Row(grid.Cell{Text: fmt.Sprintf("Compare run %d", run.ID), Tick: fmt.Sprint(run.ID)}, runCell(run.ID),
			grid.Cell{Text: run.Input.Case, Link: CaseLink("", run.Input)}, run.Input.Number, timeCell(run.StartedAt),
			standingCell(&run.Result), moneyCell(run.ExpectedCost, currencies[run.ID]), run.SolveSeconds)
	}
	return t
}

// unitOf puts the case's currency for the word "money".
func unitOf(unit plan.Unit, currency string) string {
	if currency == "" {
		return string(unit)
	}
	return strings.Replace(string(unit), "money", currency, 1)
}
