package reports

import (
	"fmt"
	"slices"
	"strings"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// lineColors are for rising values of a second input.
var lineColors = []present.Color{"#E9A23B", "#6FA35B", "#6CC3B5", "#8672B5", present.FleetColor}

// matrixColumns is as wide as the table of costs by two inputs may be.
const matrixColumns = 100

func (r *studyReport) addGrid(summary *sheet.Sheet) {
	if lines := r.lines(); len(lines) > 0 {
		summary.Charts(r.gridChart("Expected cost", r.perYear, sheet.Money, func(p *plan.Point) plan.Optional { return p.ExpectedCost }))
		summary.Charts(r.gridChart("Expected new plant", "MW", sheet.Number, func(p *plan.Point) plan.Optional { return p.ExpectedNewMW }))
		if all := len(r.seconds()); len(lines) < all {
			summary.Note(fmt.Sprintf("The charts show %d of the %d values of the second input: %s.", len(lines), all, r.lineNames(lines)))
		}
	}
	flips := r.study.BreakEvens()
	if len(flips) > 0 {
		summary.Heading("Where the decision flips")
	}
	for _, flip := range plan.Weightiest(flips, summaryFlips) {
		summary.Paragraph(sheet.Shorten(present.Bracket(r.study, flip)+": "+present.Flip(flip.Below, flip.Above), summaryDescription))
	}
	if len(flips) > summaryFlips {
		summary.Note(fmt.Sprintf("These %d move the most new plant. The Break-evens sheet lists all %d.", summaryFlips, len(flips)))
	}
	r.addBreakEvens(flips)
	r.addMatrix()
}

// seconds returns the values of the second range, or one blank.
func (r *studyReport) seconds() []plan.Optional {
	if len(r.study.Ranges) == 1 {
		return []plan.Optional{{}}
	}
	var seconds []plan.Optional
	for _, value := range r.study.Ranges[1].Values {
		seconds = append(seconds, plan.Some(value))
	}
	return seconds
}

// lines returns the seconds that the charts draw: a few, evenly spread, of those that have a plan.
func (r *studyReport) lines() []plan.Optional {
	var planned []plan.Optional
	for _, p := range r.study.GridPoints() {
		if p.Status.HasPlan() {
			planned = append(planned, p.Second)
		}
	}
	planned = slices.Compact(planned)
	return spreadOver(planned, min(len(planned), len(lineColors)))
}

// lineNames says which lines are drawn, since a chart of one has no legend.
func (r *studyReport) lineNames(lines []plan.Optional) string {
	names := make([]string, len(lines))
	for i, line := range lines {
		names[i] = present.InputValue(r.study.Ranges[1], line.Value)
	}
	return present.InputName(r.study.Ranges[1]) + " at " + strings.Join(names, "; ")
}

// spreadOver picks n items at even steps, ending with the last.
func spreadOver[T any](items []T, n int) []T {
	picked := make([]T, n)
	for i := range picked {
		picked[n-1-i] = items[len(items)-1-i*(len(items)-1)/max(n-1, 1)]
	}
	return picked
}

// matrix tabulates a figure, with a row for each value of the first range and a
// column for each of the given values of the second.
func (r *studyReport) matrix(values []float64, seconds []plan.Optional, column func(name string) sheet.Column, figure func(*plan.Point) any) *sheet.Table {
	first := r.study.Ranges[0]
	columns := []sheet.Column{r.valueColumn(present.InputName(first), first)}
	for _, second := range seconds {
		name := "Best plan"
		if second.Set {
			name = sheet.Label(present.InputName(r.study.Ranges[1])) + " " + present.InputValue(r.study.Ranges[1], second.Value)
		}
		columns = append(columns, column(name))
	}
	t := sheet.NewTable(columns...)
	for _, value := range values {
		row := make([]any, len(columns))
		row[0] = value
		for i, second := range seconds {
			if p := r.study.At(plan.Place{Range: 1, Value: value, Second: second}); p != nil {
				row[i+1] = figure(p)
			}
		}
		t.Row(row...)
	}
	t.ShareDecimals()
	return t
}

func (r *studyReport) gridChart(title, unit string, column func(name, unit string) sheet.Column, figure func(*plan.Point) plan.Optional) *sheet.Chart {
	first, shown := r.study.Ranges[0], r.lines()
	values := first.Values
	if len(r.study.Ranges) == 1 {
		// With both sides of each break-even, a jump is drawn where it happens.
		values = slices.Clone(values)
		for _, flip := range r.study.BreakEvens() {
			values = append(values, flip.Below.Value, flip.Above.Value)
		}
		values = slices.Compact(slices.Sorted(slices.Values(values)))
	}
	var series []sheet.Series
	for i, color := range spreadOver(lineColors, len(shown)) {
		series = append(series, sheet.Series{Column: i + 1, Color: color})
	}
	t := r.matrix(values, shown, func(name string) sheet.Column { return column(name, "") }, func(p *plan.Point) any { return figure(p) })
	chart := sheet.Lines(fmt.Sprintf("%s (%s)", title, unit), t, 0, series...)
	chart.XTitle, chart.Rows = present.InputName(first)+", "+present.InputUnit(first, r.c.Currency), 12
	return chart
}

func (r *studyReport) addBreakEvens(flips []plan.BreakEven) {
	first, second := r.study.Ranges[0], r.study.Ranges[len(r.study.Ranges)-1]
	t := sheet.NewTable(
		r.valueColumn("Between", first), r.valueColumn("And", first), r.valueColumn("With "+present.InputName(second)+" at", second),
		sheet.Text("What changes as the value rises"), sheet.Number("New plant moved", "expected MW"),
		sheet.Money("Expected cost below", r.perYear), sheet.Money("Expected cost above", r.perYear),
	)
	for _, b := range flips {
		t.Row(b.Below.Value, b.Above.Value, b.Below.Second, present.Flip(b.Below, b.Above), b.MovedMW(), b.Below.ExpectedCost, b.Above.ExpectedCost)
	}
	r.addSheet("Break-evens", "Break-evens of "+sheet.Shorten(present.InputName(first), summaryName),
		"Both values of each row were solved, and their best plans build differently. A flip that undoes itself between two points of the grid is not seen.", t)
}

func (r *studyReport) addMatrix() {
	if seconds := r.seconds(); len(seconds) > 1 && len(seconds) <= matrixColumns {
		r.addSheet("Cost table", "Expected cost by both inputs", "Costs are "+r.perYear+". A point without a plan shows why.",
			r.matrix(r.study.Ranges[0].Values, seconds, func(name string) sheet.Column { return sheet.Money(name, "") }, costOrStatus))
	}
}

func costOrStatus(p *plan.Point) any {
	if p.ExpectedCost.Set {
		return p.ExpectedCost
	}
	return present.PointStatus(p)
}
