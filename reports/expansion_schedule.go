package reports

import (
	"cmp"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

func (r *expansionReport) addSchedule() {
	if len(r.futures) > 1 {
		r.AddTable("Decision tree", r.treeTable()).Under(scheduleTopic, doc.Supporting)
	}
	t := r.decisionTable("Orders and closures, year by year", r.tree, false)
	t.Note = "A decision that several futures share is listed once. Capital is the overnight cost, not discounted."
	t.Empty = "The plan orders nothing and closes nothing."
	r.AddTable("Schedule", t).Under(scheduleTopic, doc.Supporting)
}

// treeTable has a row for each branch, indented under the one that it grows from.
func (r *expansionReport) treeTable() *doc.Table {
	const deepest = 4 // indent
	t := doc.NewTable("tree", "The decision tree", doc.Text("Years"), doc.Text("Futures"), doc.Percent("Chance"),
		doc.Prose("How it is known").At(doc.Supporting), doc.Prose("What to do"))
	t.Note = "Futures decide alike until they can be told apart. Each row continues the nearest one above it that is indented less."
	t.Noun, t.Ordered, t.PageSize = "row", true, 40
	for _, b := range r.tree {
		indent := strings.Repeat("\u00a0\u00a0\u00a0\u00a0", min(b.depth, deepest))
		t.Row(indent+present.Span(b.first, b.last), b.name(), b.probability(), b.trigger(r.timeline), r.branchActions(b)).Marked = r.isNearTerm(b)
	}
	return t
}

func (r *expansionReport) isNearTerm(b *branch) bool { return b.last <= r.c.NearTermEnd() }

func (r *expansionReport) branchActions(b *branch) string {
	return words.Capitalize(cmp.Or(actionWords(r.c, b.orders, b.closures), "order nothing and close nothing"))
}

// decisionTable lists the decisions of some branches by year. If it is brief, it
// gives a year's closures one row, and does not say whose they are.
func (r *expansionReport) decisionTable(title string, branches []*branch, brief bool) *doc.Table {
	t := doc.NewTable("decisions", title, doc.Year("Year"), doc.Text("Futures"), doc.Percent("Chance").At(doc.Supporting), doc.Text("Decision"),
		doc.Text("Plant"), doc.Exact("Units", ""), doc.Number("Capacity", "MW"), doc.Year("In service"), doc.Money("Capital", r.c.Currency))
	t.Noun, t.PageSize = "decision", 25
	for _, b := range branches {
		var whose, chance any
		if !brief && len(r.futures) > 1 {
			whose, chance = b.name(), b.probability()
		}
		for _, o := range b.orders {
			plant := doc.Cell{Value: o.Candidate, Color: r.candidateColor(candidateIndex(r.c, o.Candidate))}
			t.Row(o.Year, whose, chance, "Order", plant, unlessZero(float64(o.Units)), o.MW, o.InService, b.capital(o, r.timeline)).Marked = !brief && r.isNearTerm(b)
		}
		for rest := b.closures; len(rest) > 0; {
			n := 1
			for brief && n < len(rest) && rest[n].Year == rest[0].Year {
				n++
			}
			names, mw := closedPlants(r.c, rest[:n])
			t.Row(rest[0].Year, whose, chance, "Close", names, nil, mw).Marked = !brief && r.isNearTerm(b)
			rest = rest[n:]
		}
	}
	slices.SortStableFunc(t.Rows, func(a, b doc.Row) int { return cmp.Compare(a.Cells[0].Value.(float64), b.Cells[0].Value.(float64)) })
	t.DropBlankColumns()
	return t
}

// candidateColor is the colour of a candidate's resource, and paler for each earlier
// candidate of that resource.
func (r *expansionReport) candidateColor(k int) present.Color {
	const shades = 4
	resourceOf := func(candidate expansion.Candidate) string { return candidate.Resource(candidate.Name) }
	own := resourceOf(r.c.Candidates[k])
	earlier := list.Count(r.c.Candidates[:k], func(other expansion.Candidate) bool { return resourceOf(other) == own })
	return r.color(own).Tint([shades]float64{0, 0.5, 0.25, 0.72}[earlier%shades])
}
