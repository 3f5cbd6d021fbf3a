package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// SearchDocument shows how a run came about, from the logs in run.NodeLog and
// run.CutLog. It draws the cuts of the band of the given name or, if there is none,
// of the band with the most. Recourse returns a band's expected cost of new plant,
// or nil if that is too long to draw.
func SearchDocument(c *plan.Case, run *plan.Run, band string, recourse func(band int) piecewise.Function) *doc.Document {
	r := newRunReport(c, run)
	names := list.Map(c.Bands, func(b plan.Band) string { return b.Name })
	if !slices.Contains(names, band) {
		cuts := map[string]int{}
		for _, cut := range run.CutLog {
			cuts[cut.Band]++
		}
		band = slices.MaxFunc(names, func(a, b string) int { return cmp.Compare(cuts[a], cuts[b]) })
	}
	choice := doc.Choice{Name: "band", Label: "Draw the cuts of", Options: names, Chosen: band}
	chosen := slices.Index(names, band)

	r.Caveat = r.status
	s := r.Add(doc.Sheet, "Search", "Inside the solve").Add(searchFigures(run, gapFigure(run.Gap)), doc.Choices{choice})
	if curve := recourse(chosen); curve != nil {
		s.Add(r.recourseChart(chosen, curve))
	} else {
		s.Add(doc.Paragraph("This band's curve has too many steps to draw."))
	}
	trail := list.Map(run.NodeLog, func(n plan.Node) plan.Progress { return boundsAt(n.Seconds, n.LowerBound, n.Incumbent) })
	s.Add(loggedBounds(run, trail, r.perYear), NodeTable(c, run), CutTable(c, run))
	return r.Document
}

func searchFigures(run *plan.Run, gap doc.Figure) doc.Figures {
	return doc.Figures{
		{Column: doc.Text("Time taken"), Value: words.Duration(run.SolveSeconds), Note: present.MethodName(run.Method)},
		{Column: doc.Exact("Nodes", ""), Value: run.Nodes, Note: fmt.Sprintf("To a depth of %d", run.MaxDepth)},
		{Column: doc.Exact("Cuts", ""), Value: run.Cuts, Note: present.Count(run.Pivots, "pivot")},
		gap,
	}
}

func gapFigure(gap plan.Optional) doc.Figure {
	if !gap.Set {
		return doc.Figure{Column: doc.Text("Gap"), Value: "Unknown"}
	}
	return doc.Figure{Column: doc.Text("Gap"), Value: present.Gap(gap.Value), Note: "The most that a better plan could save"}
}

// NodeTable lists run.NodeLog.
func NodeTable(c *plan.Case, run *plan.Run) *doc.Table {
	perYear := present.PerYear(c.Currency)
	t := doc.NewTable("nodes", "Node log", doc.Exact("Node", ""), doc.Exact("Parent", ""), doc.Exact("Depth", ""), doc.Text("Band"),
		doc.Number("Cover from", "MW"), doc.Number("Cover to", "MW"), doc.Money("Bound", perYear), doc.Money("Best plan", perYear),
		doc.Exact("Pivots", ""), doc.Text("Outcome"))
	for _, n := range run.NodeLog {
		t.Row(n.ID, unlessZero(float64(n.Parent)), n.Depth, n.Band, n.FromMW, n.ToMW, n.Bound, n.Incumbent, n.Pivots, string(n.Outcome))
	}
	return asLog(t, "node", run.Nodes, "Each node holds one band's cover to a range.")
}

// CutTable lists run.CutLog.
func CutTable(c *plan.Case, run *plan.Run) *doc.Table {
	t := doc.NewTable("cuts", "Cut log", doc.Exact("Node", ""), doc.Text("Band"), doc.Text("Kind"),
		doc.Money("Slope", moneyPer(c.Currency, "MW a year")), doc.Money("Intercept", present.PerYear(c.Currency)),
		doc.Number("Valid from", "MW"), doc.Number("Valid to", "MW"))
	for _, cut := range run.CutLog {
		t.Row(cut.Node, cut.Band, string(cut.Kind), cut.Slope, cut.Intercept, cut.FromMW, cut.ToMW)
	}
	return asLog(t, "cut", run.Cuts, "Over its range, the expected cost of new plant is at least intercept + slope × cover.")
}

// asLog gives a table the words of a log that may hold only the first of a total.
func asLog(t *doc.Table, noun string, total int, note string) *doc.Table {
	t.Noun, t.Note, t.PageSize = noun, note, 15
	t.Empty = fmt.Sprintf("No %ss were logged.", noun)
	if len(t.Rows) < total {
		t.Note += fmt.Sprintf(" The log holds the first %s of %s.", present.Number(float64(len(t.Rows))), present.Number(float64(total)))
	}
	return t
}

func boundsAt(seconds float64, lower, best plan.Optional) plan.Progress {
	return plan.Progress{Elapsed: time.Duration(seconds * float64(time.Second)), LowerBound: lower, BestCost: best}
}

// loggedBounds draws the bounds after each logged node, and ends on the run's own.
func loggedBounds(run *plan.Run, trail []plan.Progress, unit string) *doc.Chart {
	logged := len(trail)
	slices.SortStableFunc(trail, func(a, b plan.Progress) int { return cmp.Compare(a.Elapsed, b.Elapsed) })
	chart := boundsChart(append(trail, boundsAt(run.SolveSeconds, run.LowerBound, run.ExpectedCost)), unit)
	switch {
	case chart == nil:
	case logged < run.Nodes:
		chart.Note = "After the log ends, only the final bounds are known."
	case run.Nodes == 1 && !present.Doubtful(&run.Result):
		chart.Note = "The bounds met at the first node, so no branching was needed."
	}
	return chart
}

// boundsChart draws the best plan and the lower bound closing in. It is nil if neither is known.
func boundsChart(trail []plan.Progress, unit string) *doc.Chart {
	chart := &doc.Chart{Form: doc.Lines, Title: "Bounds over time", X: doc.Number("Time", "s"), Y: doc.Money("Expected cost", unit)}
	tick := time.Second
	if len(trail) > 0 && trail[len(trail)-1].Elapsed < time.Second {
		tick, chart.X.Unit = time.Millisecond, "ms"
	}
	add := func(line doc.Series, bound func(plan.Progress) plan.Optional) {
		line.Point(0, math.NaN()) // Time runs from the start, though nothing is known then.
		for _, p := range trail {
			if bound(p).Set {
				line.Step(float64(p.Elapsed)/float64(tick), bound(p).Value)
			}
		}
		if last := len(line.Y) - 1; last > 0 {
			tip := fmt.Sprintf("%s: %s", line.Name, present.Money(line.Y[last], unit))
			chart.Series = append(chart.Series, line, doc.Series{Color: line.Color, Stroke: doc.Dot, X: line.X[last:], Y: line.Y[last:], Tips: []string{tip}})
		}
	}
	add(doc.Series{Name: "Best plan", Color: present.FleetColor}, func(p plan.Progress) plan.Optional { return p.BestCost })
	add(doc.Series{Name: "Lower bound", Color: amber}, func(p plan.Progress) plan.Optional { return p.LowerBound })
	if chart.Series == nil {
		return nil
	}
	return chart
}

// ProgressDocument shows how far a search of either model has come, from its reports
// so far. Unit is that of its costs, such as "USD a year".
func ProgressDocument(trail []plan.Progress, unit string, elapsed time.Duration) *doc.Document {
	var now plan.Progress
	if len(trail) > 0 {
		now = trail[len(trail)-1]
	}
	amount := func(name string, v plan.Optional) doc.Figure {
		if !v.Set {
			return doc.Figure{Column: doc.Text(name), Value: "None yet"}
		}
		return doc.Figure{Column: doc.Money(name, unit), Value: v}
	}
	gap := gapFigure(now.Gap)
	if now.BestCost.Set && now.LowerBound.Set {
		gap.Note = "A better plan could save up to " + present.RoundMoney(max(0, now.BestCost.Value-now.LowerBound.Value), unit)
	}
	d := &doc.Document{Title: "Progress"}
	s := d.Add(doc.Page, "Progress", d.Title).Add(doc.Figures{
		amount("Best plan so far", now.BestCost), amount("Lower bound", now.LowerBound), gap,
		{Column: doc.Text("Time"), Value: words.Duration(max(1, elapsed.Seconds())), Note: present.Count(now.Nodes, "node") + " searched"},
	})
	if chart := boundsChart(trail, unit); chart != nil {
		chart.Title, chart.Note = "The bounds close in", "The optimum lies between the two lines. It is proven when they meet."
		s.Add(chart)
	} else {
		s.Add(doc.Paragraph("The search is being set up."))
	}
	return d
}
