package reports

import (
	"fmt"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// SearchDocument shows how the run came about, from Result.NodeLog and Result.CutLog.
func (e ExpansionRun) SearchDocument() *doc.Document {
	d := &doc.Document{Title: "Inside the solve", Caveat: expansionStatus(&e.Run.Result, e.Case.Currency)}
	gap := gapFigure(e.Run.Gap)
	if e.Run.Gap.Set {
		gap.Note = "A better plan could save up to " + gapInMoney(&e.Run.Result, e.Case.Currency)
	}
	trail := list.Map(e.Result.NodeLog, func(n expansion.Node) plan.Progress { return boundsAt(n.Seconds, n.LowerBound, n.Incumbent) })
	bounds := loggedBounds(e.Run, trail, e.Case.Currency)
	if bounds != nil {
		bounds.Y.Name = "Present value"
	}
	d.Add(doc.Sheet, "Search", d.Title).Add(searchFigures(e.Run, gap), bounds, e.cutChart(), e.NodeTable(), e.CutTable())
	return d
}

// cutChart counts the logged cuts by year and kind. It is nil if there are none.
func (e ExpansionRun) cutChart() *doc.Chart {
	r := expansionReport{c: e.Case}
	colors := []present.Color{green, amber, present.FleetColor, grey}
	var series []doc.Series
	for i, cuts := range list.GroupBy(e.Result.CutLog, func(cut expansion.Cut) plan.CutKind { return cut.Kind }) {
		counts := make([]float64, e.Case.Years())
		for _, cut := range cuts {
			if y := cut.Year - e.Case.FirstYear; y >= 0 && y < len(counts) {
				counts[y]++
			}
		}
		series = append(series, doc.Series{Name: words.Capitalize(string(cuts[0].Kind)), Color: colors[i%len(colors)], Y: counts})
	}
	return r.yearChart("Logged cuts, by the year they concern", doc.Exact("Cuts", ""), series...)
}

// NodeTable lists Result.NodeLog.
func (e ExpansionRun) NodeTable() *doc.Table {
	currency := e.Case.Currency
	t := doc.NewTable("nodes", "Node log", doc.Exact("Node", ""), doc.Exact("Parent", ""), doc.Exact("Depth", ""),
		doc.Text("Future"), doc.Year("Year"), doc.Text("Plant"), doc.Text("Units"),
		doc.Money("Bound", currency), doc.Money("Best plan", currency), doc.Exact("Pivots", "").At(doc.Supporting), doc.Text("Outcome"))
	for _, n := range e.Result.NodeLog {
		t.Row(n.ID, unlessZero(float64(n.Parent)), n.Depth, n.Future, unlessZero(float64(n.Year)), n.Subject, unitRange(n.From, n.To),
			n.Bound, n.Incumbent, n.Pivots, string(n.Outcome))
	}
	return asLog(t, "node", e.Run.Nodes, "Each node holds the units of one plant or candidate that are in service, in a year of a future, to a range.")
}

func unitRange(from, to plan.Optional) string {
	switch {
	case !from.Set && !to.Set:
		return ""
	case !to.Set:
		return fmt.Sprintf("%g or more", from.Value)
	case from.Value == to.Value:
		return fmt.Sprintf("%g", to.Value)
	default:
		return fmt.Sprintf("%g to %g", from.Value, to.Value)
	}
}

// CutTable lists Result.CutLog.
func (e ExpansionRun) CutTable() *doc.Table {
	t := doc.NewTable("cuts", "Cut log", doc.Exact("Node", ""), doc.Text("Kind"), doc.Year("Year"), doc.Text("Future"), doc.Quantity("Violation", ""))
	for _, cut := range e.Result.CutLog {
		t.Row(cut.Node, string(cut.Kind), unlessZero(float64(cut.Year)), cut.Future, cut.Violation)
	}
	return asLog(t, "cut", e.Run.Cuts, "An optimality cut bounds a year's cost of operation, and its violation is in money. The others follow from whole units, and theirs is in units.")
}
