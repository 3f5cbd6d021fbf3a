package reports

import (
	"cmp"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/words"
)

// addMoves shows how the orders and closures of two expansion plans differ.
func (r comparisonReport) addMoves() {
	if schedules := r.scheduleTable(); len(schedules.Rows) > 0 {
		r.AddTable("Schedules", schedules).Under(SideBySideTopic, doc.Essential)
	}
	if len(r.Moves) > 0 {
		r.AddTable("Moves", r.moveTable()).Under(SideBySideTopic, doc.Supporting)
	}
}

func (r comparisonReport) scheduleTable() *doc.Table {
	currency := r.Currency()
	t := doc.NewTable("schedules", "Schedules that changed", doc.Text("Candidate or plant"), doc.Exact("Moves", ""), doc.Year("From"), doc.Text("Verdict"),
		doc.Money("Keeping the old one adds", currency), doc.Money("At least", currency).At(doc.Exhaustive), doc.Money("At most", currency).At(doc.Exhaustive))
	t.Note = "A change pays if the last case is proven to cost more on the first plan's schedule for that candidate or plant, with all else planned afresh. " +
		"It is needed if that schedule no longer meets the limits. Each is tested alone, so the figures do not add up."
	t.Noun = "schedule"
	for _, change := range r.Reschedulings() {
		first := change.Moves[0]
		row := []any{change.Subject, len(change.Moves), change.FirstYear, verdictCell(first)}
		switch keeping := first.Keeping; {
		case keeping.Status != expansion.Found:
		case keeping.IsExact():
			row = append(row, keeping.Value)
		default:
			between := present.RoundMoney(keeping.Low, "") + " to " + present.RoundMoney(keeping.High, "")
			row = append(row, doc.Cell{Value: keeping.Value, Text: between}, keeping.Low, keeping.High)
		}
		t.Row(row...)
	}
	t.DropBlankColumns()
	return t
}

func (r comparisonReport) moveTable() *doc.Table {
	t := doc.NewTable("moves", "Orders and closures that moved", doc.Text("Decision"), doc.Text("Futures"),
		doc.Year("Was"), doc.Year("Now"), doc.Text("Move"), doc.Text("Verdict on its schedule"))
	t.Note = "In each future, what both plans order in a year cancels out, and the rest is paired in order of year. So one order may be split over several rows."
	t.Noun, t.PageSize = "move", 12
	for _, m := range r.Moves {
		t.Row(words.Capitalize(present.MoveAction(m)), cmp.Or(strings.Join(m.Futures, ", "), allFutures),
			unlessZero(float64(m.From)), unlessZero(float64(m.To)), words.Capitalize(present.Shift(m)), verdictCell(m))
	}
	return t
}

func verdictCell(m expansion.Move) doc.Cell {
	cell := doc.Cell{Value: words.Capitalize(string(present.VerdictOn(m))), Tone: doc.Plain}
	if m.IsProven() {
		cell.Tone = doc.Good
	}
	return cell
}
