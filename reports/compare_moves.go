package reports

import (
	"cmp"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/words"
)

// addMoves lists each order and closure that differs between two expansion plans.
func (r comparisonReport) addMoves() {
	if len(r.Moves) == 0 {
		return
	}
	currency := r.Currency()
	t := doc.NewTable("moves", "Orders and closures that moved", doc.Text("Decision"), doc.Text("Futures"),
		doc.Year("Was"), doc.Year("Now"), doc.Text("Move"), doc.Text("Verdict"),
		doc.Money("Keeping the old schedule", currency).At(doc.Supporting), doc.Money("At least", currency).At(doc.Exhaustive), doc.Money("At most", currency).At(doc.Exhaustive))
	t.Note = "A move pays if keeping the first plan's whole schedule for that candidate or plant is proven to raise the last case's present value, " +
		"with all else planned afresh. It is needed if that schedule no longer meets the limits. The moves of one candidate share a verdict and a figure."
	t.Noun, t.PageSize = "move", 20
	for _, m := range r.Moves {
		verb := "Order "
		if m.Plant != "" {
			verb = "Close "
		}
		verdict := doc.Cell{Value: words.Capitalize(string(present.VerdictOn(m))), Tone: doc.Plain}
		if m.IsProven() {
			verdict.Tone = doc.Good
		}
		row := []any{verb + present.Lot(m.Candidate, m.Plant, m.Units, m.MW), cmp.Or(strings.Join(m.Futures, ", "), allFutures),
			unlessZero(float64(m.From)), unlessZero(float64(m.To)), words.Capitalize(present.Shift(m)), verdict}
		switch keeping := m.Keeping; {
		case m.ByHorizon || keeping.Status != expansion.Found:
		case keeping.IsExact():
			row = append(row, keeping.Value)
		default:
			between := present.RoundMoney(keeping.Low, "") + " to " + present.RoundMoney(keeping.High, "")
			row = append(row, doc.Cell{Value: keeping.Value, Text: between}, keeping.Low, keeping.High)
		}
		t.Row(row...)
	}
	t.DropBlankColumns()
	r.AddTable("Moves", t).Under(SideBySideTopic, doc.Essential)
}
