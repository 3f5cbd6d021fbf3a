package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// rampColors run from light to dark, for the rising values of an input or for years.
var rampColors = []present.Color{amber, "#7FA94B", "#2E9B9A", "#3D7CC0", "#1F3A5F"}

// spreadOver picks n items at even steps, ending with the last.
func spreadOver[T any](items []T, n int) []T {
	picked := make([]T, n)
	for i := range picked {
		picked[n-1-i] = items[len(items)-1-i*(len(items)-1)/max(n-1, 1)]
	}
	return picked
}

func (r *studyReport) addGrid(summary *doc.Section) {
	const summaryFlips = 6 // that fit on the page beside its charts
	if lines := r.lines(); len(lines) > 0 {
		cost := r.responseChart(r.costColumn(""), func(p *plan.Point) float64 { return p.ExpectedCost.Value })
		built := r.responseChart(doc.Number(r.terms.NewPlant, "MW"), func(p *plan.Point) float64 { return p.ExpectedNewMW.Value })
		built.FromZero = true
		summary.AddAt(doc.Digest, doc.Charts{cost, built}).AddAt(doc.Exhaustive, cost, built)
		if all := len(r.seconds()); len(lines) < all {
			summary.AddAt(doc.Supporting, doc.Note(fmt.Sprintf("The charts show %d of the %d values of the second input: %s.", len(lines), all, r.lineNames(lines))))
		}
	}
	flips := r.study.BreakEvens()
	if len(flips) > 0 {
		var main doc.List
		for _, flip := range plan.Weightiest(flips, summaryFlips) {
			main = append(main, present.Bracket(r.study, flip)+": "+present.Flip(flip.Below, flip.Above))
		}
		summary.Add(doc.Heading("Where the decision flips, as the value rises"), main)
	}
	if len(flips) > summaryFlips {
		summary.Add(doc.Note(fmt.Sprintf("These %d move the most new plant. The table of break-evens lists all %d.", summaryFlips, len(flips))))
	}
	r.addBreakEvens(flips)
	r.addMatrix()
}

// seconds returns the values of the second range, or one blank.
func (r *studyReport) seconds() []plan.Optional {
	if len(r.study.Ranges) == 1 {
		return []plan.Optional{{}}
	}
	return list.Map(r.study.Ranges[1].Values, plan.Some)
}

// secondName names one value of the second range: "Demand × 1.1". It is blank if there is no such range.
func (r *studyReport) secondName(second plan.Optional) string {
	if !second.Set {
		return ""
	}
	return present.InputName(r.study.Ranges[1]) + " " + present.InputValue(r.study.Ranges[1], second.Value)
}

// lines returns the seconds that the charts draw: a few, evenly spread, of those that have a plan.
func (r *studyReport) lines() []plan.Optional {
	planned := list.Where(r.study.GridPoints(), func(p *plan.Point) bool { return p.Status.HasPlan() })
	seconds := slices.Compact(list.Map(planned, func(p *plan.Point) plan.Optional { return p.Second }))
	return spreadOver(seconds, min(len(seconds), len(rampColors)))
}

// lineNames says which lines are drawn, since a chart of one has no legend.
func (r *studyReport) lineNames(lines []plan.Optional) string {
	names := list.Map(lines, func(line plan.Optional) string { return present.InputValue(r.study.Ranges[1], line.Value) })
	return present.InputName(r.study.Ranges[1]) + " at " + strings.Join(names, "; ")
}

// responseChart draws a figure of the best plan against the first range, with a line
// for some values of the second. A line joins proven points only. It takes in the
// points that narrow the break-evens, so that a jump is drawn where it happens.
func (r *studyReport) responseChart(y doc.Column, figure func(*plan.Point) float64) *doc.Chart {
	const mostFlipsDrawn, mostDots = 25, 41
	s, first, seconds := r.study, r.study.Ranges[0], r.lines()
	chart := &doc.Chart{Form: doc.Lines, Title: y.Name, X: r.valueColumn(present.InputName(first), first), Y: y, Tight: true, Rows: 12}
	if flips := s.BreakEvens(); len(s.Ranges) == 1 && len(flips) <= mostFlipsDrawn {
		marks := doc.Series{Name: "The decision flips", Color: grey, Stroke: doc.Dotted, Upright: true}
		for _, flip := range flips {
			marks.X, marks.Tips = append(marks.X, flip.Above.Value), append(marks.Tips, present.Bracket(s, flip))
		}
		chart.Series = append(chart.Series, marks)
	}
	mark := func(marks *doc.Series, p *plan.Point) {
		marks.Point(p.Value, figure(p))
		marks.Tips = append(marks.Tips, present.InputValue(first, p.Value)+": "+present.Number(figure(p)))
	}
	unproven := doc.Series{Name: "Not proven", Color: amber, Stroke: doc.Ring}
	for k, color := range spreadOver(rampColors, len(seconds)) {
		line, dots := doc.Series{Name: cmp.Or(r.secondName(seconds[k]), "Best plan"), Color: color}, doc.Series{Color: color, Stroke: doc.Dot}
		for i := range s.Points {
			switch p := &s.Points[i]; {
			case p.Range == 0 || p.Second != seconds[k]:
			case p.Status == plan.Optimal:
				line.Point(p.Value, figure(p))
				if !p.Probe && len(first.Values) <= mostDots {
					mark(&dots, p)
				}
			case p.Status == plan.Feasible:
				mark(&unproven, p)
				line.Break()
			default:
				line.Break()
			}
		}
		chart.Series = append(chart.Series, line, dots)
	}
	chart.Series = append(chart.Series, unproven)
	return chart
}

func (r *studyReport) addBreakEvens(flips []plan.BreakEven) {
	first, second := r.study.Ranges[0], r.study.Ranges[len(r.study.Ranges)-1]
	t := doc.NewTable("flips", "Break-evens of "+present.InputName(first),
		r.valueColumn("Between", first), r.valueColumn("And", first), r.valueColumn("With "+present.InputName(second)+" at", second),
		doc.Prose("What changes as the value rises"), doc.Number("New plant moved", "expected MW").At(doc.Supporting),
		r.costColumn(" below").At(doc.Exhaustive), r.costColumn(" above").At(doc.Exhaustive),
	)
	t.Note = "Both values of each row were solved, and their best plans build differently. A flip that undoes itself between two points of the grid is not seen."
	t.PageSize = 10
	for _, b := range flips {
		t.Row(b.Below.Value, b.Above.Value, b.Below.Second, present.Flip(b.Below, b.Above), b.MovedMW(), b.Below.ExpectedCost, b.Above.ExpectedCost)
	}
	r.addTable("Break-evens", doc.Supporting, t)
}

// addMatrix tabulates the cost, with a row for each value of the first range and a
// column for each of the second.
func (r *studyReport) addMatrix() {
	const mostColumns = 100
	first, seconds := r.study.Ranges[0], r.seconds()
	if len(seconds) == 1 || len(seconds) > mostColumns {
		return
	}
	t := doc.NewTable("matrix", r.costColumn(" by both inputs").Name)
	t.Note = "A point without a plan shows why."
	if r.costUnit != "" {
		t.Note = "Costs are " + r.costUnit + ". " + t.Note
	}
	doc.AddColumn(t, r.valueColumn(present.InputName(first), first), first.Values)
	for _, second := range seconds {
		cost := func(value float64) doc.Cell {
			return costOrStatus(r.study.At(plan.Place{Range: 1, Value: value, Second: second}))
		}
		doc.AddColumn(t, doc.Money(r.secondName(second), ""), list.Map(first.Values, cost))
	}
	r.addTable("Cost table", doc.Exhaustive, t)
}

// costOrStatus is blank for a nil point, which is one that is not yet solved.
func costOrStatus(p *plan.Point) doc.Cell {
	switch {
	case p == nil:
		return doc.Cell{}
	case p.ExpectedCost.Set:
		return doc.NewCell(p.ExpectedCost)
	default:
		return doc.NewCell(present.PointStatus(p))
	}
}
