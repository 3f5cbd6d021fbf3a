package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// tornadoBars is as many inputs as the chart on the Summary can name.
const tornadoBars = 20

func (r *studyReport) addTornado(summary *doc.Section) {
	s := r.study
	ranking := doc.NewTable("ranking", "Inputs by their effect on the cost",
		doc.Text("Input"), doc.Text("Low"), doc.Text("High"),
		doc.Money("Cost at low", r.costUnit).At(doc.Supporting), doc.Money("Cost at high", r.costUnit).At(doc.Supporting),
		doc.Money("Change at low", r.costUnit).Signed().At(doc.Digest), doc.Money("Change at high", r.costUnit).Signed().At(doc.Digest),
		doc.Money("Swing", r.costUnit).At(doc.Exhaustive), doc.Text("Decision changes at"), doc.Money("Known to within", r.costUnit).At(doc.Supporting),
	)
	ranking.Note = "One input moves at a time, and the plan is made afresh. The swing is the distance from the least cost to the greatest."
	ranking.PageSize = len(s.Ranges)
	flips := doc.NewTable("flips", "What changes the "+r.terms.Decision, doc.Text("Input"), doc.Text("Value"), doc.Prose("What changes from the case as it stands"))
	for _, swing := range s.Swings() {
		name := present.InputName(swing.Range)
		ranking.Row(name, present.InputValue(swing.Range, swing.Low.Value), present.InputValue(swing.Range, swing.High.Value),
			costOrStatus(swing.Low), costOrStatus(swing.High), r.change(swing.Low), r.change(swing.High), swing.Width, flipsAt(s, swing), unlessZero(r.doubt(swing)))
		for _, end := range []*plan.Point{swing.Low, swing.High} {
			if flip := present.Flip(s.At(plan.Place{}), end); flip != "" {
				flips.Row(name, present.InputValue(swing.Range, end.Value), flip)
			}
		}
	}
	summary.Add(r.tornadoChart())
	r.addTable("Ranking", doc.Essential, ranking)
	r.addTable("Decisions", doc.Supporting, flips)
}

// doubt returns the most by which the gaps allow a change at either end of a swing to be off.
func (r *studyReport) doubt(swing plan.Swing) (most float64) {
	for _, end := range []*plan.Point{swing.Low, swing.High} {
		low, high := present.CostChangeRange(r.study, end)
		change := present.CostChange(r.study, end).Value
		most = max(most, change-low, high-change)
	}
	return most
}

func flipsAt(s *plan.Study, swing plan.Swing) string {
	flips := present.SwingFlips(s, swing)
	if flips == "" && (swing.Low.TooClose || swing.High.TooClose) {
		return "too close to call"
	}
	return flips
}

// change returns how much more a point costs than the case as it stands, and says if
// that is unproven. Where the case has no cost to compare with, it gives the point's own.
func (r *studyReport) change(p *plan.Point) doc.Cell {
	cell := r.costChange(p)
	switch change, known := cell.Value.(float64); {
	case !p.ExpectedCost.Set:
		cell.Text = present.PointStatus(p)
	case !known:
		cell.Text = "costs " + present.Money(p.ExpectedCost.Value, "")
	case p.Status != plan.Optimal && cell.Text == "":
		cell.Text = signedMoney(change, "")
	}
	if p.Status == plan.Feasible {
		cell.Text += " (not proven)"
	}
	return cell
}

// tornadoChart is nil if no change from the case as it stands is known.
func (r *studyReport) tornadoChart() *doc.Chart {
	chart := &doc.Chart{
		Form: doc.Tornado, Title: "What matters most", X: doc.Text("Input"), Y: doc.Money("Change in "+r.terms.Cost, r.costUnit), Wide: true,
		Series: []doc.Series{{Name: "At the low value", Color: green}, {Name: "At the high value", Color: amber}},
	}
	for _, swing := range r.study.Swings() {
		ends := []*plan.Point{swing.Low, swing.High}
		hasChange := func(p *plan.Point) bool { return present.CostChange(r.study, p).Set }
		if !slices.ContainsFunc(ends, hasChange) || len(chart.Categories) == tornadoBars {
			continue
		}
		var captions []string
		for i, end := range ends {
			change := present.CostChange(r.study, end)
			chart.Series[i].Y = append(chart.Series[i].Y, change.Or(math.NaN()))
			captions = append(captions, cmp.Or(r.change(end).Text, signedMoney(change.Value, "")))
		}
		chart.Categories = append(chart.Categories, present.InputName(swing.Range))
		chart.Captions = append(chart.Captions, strings.Join(captions, " / "))
	}
	if chart.Categories == nil {
		return nil
	}
	chart.Note = tornadoNote(r.study, len(chart.Categories))
	return chart
}

// tornadoNote says what the bars stand for, and what they leave out.
func tornadoNote(s *plan.Study, bars int) string {
	ends := func(r plan.Range) string {
		low, high := r.Ends()
		return present.InputValue(r, low) + " to " + present.InputValue(r, high)
	}
	note := "Each input moves from " + ends(s.Ranges[0]) + "."
	if slices.ContainsFunc(s.Ranges, func(r plan.Range) bool { return ends(r) != ends(s.Ranges[0]) }) {
		note = "The inputs have ranges of their own, which the ranking gives."
	}
	if slices.ContainsFunc(s.GridPoints(), func(p *plan.Point) bool { return !p.Status.HasPlan() }) {
		note += " An end without a plan has no bar."
	}
	if bars < len(s.Ranges) {
		note += fmt.Sprintf(" The chart shows %d of the %d inputs.", bars, len(s.Ranges))
	}
	return note
}
