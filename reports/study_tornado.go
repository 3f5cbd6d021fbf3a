package reports

import (
	"fmt"
	"slices"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// tornadoBars is as many inputs as the chart on the Summary can name.
const tornadoBars = 20

func (r *studyReport) addTornado(summary *sheet.Sheet) {
	s, swings := r.study, r.study.Swings()
	bars := sheet.NewTable(sheet.Text("Input"), sheet.Money("At the low value", ""), sheet.Money("At the high value", ""))
	ranking := sheet.NewTable(
		sheet.Text("Input"), sheet.Text("Low"), sheet.Text("High"),
		sheet.Money("Cost at low", r.perYear), sheet.Money("Cost at high", r.perYear), sheet.Money("Swing", r.perYear), sheet.Text("Decision changes at"),
	)
	flips := sheet.NewTable(sheet.Text("Input"), sheet.Text("Value"), sheet.Text("What changes from the case as it stands"))
	opposed := true
	for _, swing := range swings {
		name, low, high := present.InputName(swing.Range), present.CostChange(s, swing.Low), present.CostChange(s, swing.High)
		if (low.Set || high.Set) && bars.Len() < tornadoBars {
			bars.Row(sheet.Label(name), low, high)
			opposed = opposed && low.Value*high.Value <= 0
		}
		ranking.Row(name, present.InputValue(swing.Range, swing.Low.Value), present.InputValue(swing.Range, swing.High.Value),
			costOrStatus(swing.Low), costOrStatus(swing.High), swing.Width, present.SwingFlips(s, swing))
		for _, end := range []*plan.Point{swing.Low, swing.High} {
			if flip := present.Flip(s.At(plan.Place{}), end); flip != "" {
				flips.Row(name, present.InputValue(swing.Range, end.Value), flip)
			}
		}
	}
	if bars.Len() > 0 {
		chart := sheet.Bars("Change in expected cost ("+r.perYear+")", bars, 0,
			sheet.Series{Column: 1, Color: present.FleetColor}, sheet.Series{Column: 2, Color: lineColors[0]})
		// Bars on either side of zero share a line. Two on one side would add up if they did.
		chart.Stacked, chart.Rows = opposed, 7+bars.Len()*5/4
		summary.Charts(chart)
		summary.Note(tornadoNote(s, bars.Len()))
	}
	r.addSheet("Ranking", "Inputs by their effect on the cost",
		"One input moves at a time, and the plan is made afresh. The swing is the distance from the least cost to the greatest.", ranking)
	r.addSheet("Decisions", "What changes the build decision", "", flips)
}

// tornadoNote says what the bars stand for, and what they leave out.
func tornadoNote(s *plan.Study, bars int) string {
	ends := func(r plan.Range) string {
		low, high := r.Ends()
		return present.InputValue(r, low) + " to " + present.InputValue(r, high)
	}
	note := "Each input moves from " + ends(s.Ranges[0]) + "."
	if slices.ContainsFunc(s.Ranges, func(r plan.Range) bool { return ends(r) != ends(s.Ranges[0]) }) {
		note = "The inputs have ranges of their own, which the Ranking sheet gives."
	}
	if slices.ContainsFunc(s.GridPoints(), func(p *plan.Point) bool { return !p.Status.HasPlan() }) {
		note += " An end without a plan has no bar."
	}
	if bars < len(s.Ranges) {
		note += fmt.Sprintf(" The chart shows %d of the %d inputs.", bars, len(s.Ranges))
	}
	return note
}
