// Package reports builds the document of each result, once, and writes documents
// as Excel workbooks that can be forwarded as they are. It is given all that it
// prints, and never opens the database.
package reports

import (
	"fmt"
	"io"
	"strings"
	"time"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/internal/sheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// The colours of series that are neither fuels nor kinds of plant.
const (
	green present.Color = "#2E8B6A"
	amber present.Color = "#D9932A"
	grey  present.Color = "#8793A0"
)

// Write writes a document as a workbook, with a sheet for each section. It writes
// nothing to w unless the whole workbook can be built.
func Write(w io.Writer, d *doc.Document) error { return sheet.Write(w, d) }

// newCaseDocument starts a document about one case. Its footer names the case and
// then has some sentences, since a printed page may be passed on alone.
func newCaseDocument(title, name string, created time.Time, footer ...string) *doc.Document {
	const longestName = 28
	footer = append([]string{sheet.Shorten(name, longestName)}, footer...)
	return &doc.Document{
		Title:   caseTitle(title, name),
		Footer:  strings.TrimSuffix(strings.Join(footer, ". "), ". "),
		Created: created,
	}
}

// caseTitle puts the name of a case, if it has one, after a title.
func caseTitle(title, name string) string {
	const longestName = 120
	return strings.TrimSuffix(title+": "+sheet.Shorten(name, longestName), ": ")
}

// origin says where a run's figures come from: "Version 2, run 7, solved 3 May 2026".
// A run that was never stored has less to say.
func origin(run *plan.Run) string {
	var parts []string
	if run.Input.Number > 0 {
		parts = append(parts, fmt.Sprintf("version %d", run.Input.Number))
	}
	if run.ID > 0 {
		parts = append(parts, fmt.Sprintf("run %d", run.ID))
	}
	if !run.StartedAt.IsZero() {
		parts = append(parts, run.StartedAt.UTC().Format("solved 2 January 2006 at 15:04 UTC"))
	}
	return words.Capitalize(strings.Join(parts, ", "))
}

// Standing returns a badge that says how much is known about a result. It is green
// only for a full proof, and not for one to a loose gap.
func Standing(r *plan.Result) doc.Cell {
	cell := doc.Cell{Value: present.Standing(r), Tone: doc.Good}
	switch {
	case !r.Status.HasPlan():
		cell.Tone = doc.Bad
	case present.Doubtful(r):
		cell.Tone = doc.Caution
	}
	return cell
}

// firstRows returns a copy of a table with its first n rows.
func firstRows(t *doc.Table, n int) *doc.Table {
	first := *t
	first.Rows = list.First(t.Rows, n)
	return &first
}

func fuelCell(fuel string) doc.Cell {
	if fuel == "" {
		return doc.Cell{}
	}
	return doc.Cell{Value: fuel, Color: present.FuelColor(fuel)}
}

// moneyPer names the unit of a price: "USD per MWh".
func moneyPer(currency, unit string) string { return strings.TrimSpace(currency + " per " + unit) }

// ratio is blank when there is nothing to divide by.
func ratio(part, whole float64) plan.Optional {
	if whole == 0 {
		return plan.Optional{}
	}
	return plan.Some(part / whole)
}

func unlessZero(v float64) plan.Optional { return plan.Optional{Value: v, Set: v != 0} }

// signedMoney writes a change for a sentence: "+1.5 million USD".
func signedMoney(change float64, currency string) string {
	return present.Signed(change, func(v float64) string { return present.RoundMoney(v, currency) })
}
