package reports

import (
	"fmt"
	"math"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

const (
	mostCutsDrawn  = 40 // More would hide the curve.
	mostDropsDrawn = 24 // with their open and closed ends
)

// recourseChart draws a band's expected cost of new plant against its cover, with
// the cuts that lie under that curve and the plan's point on it.
func (r *runReport) recourseChart(band int, curve piecewise.Function) *doc.Chart {
	name := r.c.Bands[band].Name
	chart := &doc.Chart{
		Form: doc.Lines, Title: "Expected recourse of " + name + ", and its cuts", FromZero: true, Tight: true,
		X: doc.Number("Covered by the fleet", "MW"), Y: doc.Money("Expected cost of new plant", r.perYear),
		Note: "The cost drops wherever a fixed charge is saved. Cuts are the lines from below that the search uses in its place.",
	}
	low, high := r.coverRange(band)
	cuts := list.Where(r.run.CutLog, func(cut plan.Cut) bool { return cut.Band == name })
	if len(cuts) > mostCutsDrawn {
		chart.Note += fmt.Sprintf(" These are the first %d of %s.", mostCutsDrawn, present.Count(len(cuts), "logged cut"))
	}
	chart.Series = list.Map(list.First(cuts, mostCutsDrawn), func(cut plan.Cut) doc.Series { return cutLine(cut, low, high) })
	if len(cuts) > 0 && cuts[0].Node == 1 && cuts[0].FromMW > low {
		chart.Series = append(chart.Series, doc.Series{
			Name: "Least cover allowed", Color: grey, Stroke: doc.Dashed, Upright: true,
			X: []float64{cuts[0].FromMW}, Tips: []string{"Set by max_build_probability"},
		})
	}
	chart.Series = append(chart.Series, curveLines(curve, low, high)...)
	if r.result.Status.HasPlan() {
		chosen := r.result.Bands[band]
		tip := fmt.Sprintf("The plan covers %s, and expects %s a year for new plant.", present.MW(chosen.CoveredMW), present.RoundMoney(chosen.ExpectedNewCost, r.c.Currency))
		chart.Note = tip + " " + chart.Note
		chart.Series = append(chart.Series, doc.Series{
			Name: "Chosen cover", Color: present.NewPlantColor, Stroke: doc.Dot,
			X: []float64{chosen.CoveredMW}, Y: []float64{chosen.ExpectedNewCost}, Tips: []string{tip},
		})
	}
	return chart
}

// coverRange spans the band's demands and the plan's cover, with room on each side.
func (r *runReport) coverRange(band int) (low, high float64) {
	demand := present.BandDemand(r.c, band)
	low, high = demand.LowestMW, demand.HighestMW
	if r.result.Status.HasPlan() {
		covered := r.result.Bands[band].CoveredMW
		low, high = min(low, covered), max(high, covered)
	}
	room := max((high-low)/3, high/50, 1e-3)
	return max(0, low-room), high + room/2
}

// cutLine returns the part of a cut that lies between low and high, and above zero.
func cutLine(cut plan.Cut, low, high float64) doc.Series {
	line := doc.Series{Name: "Optimality cut", Color: green, Stroke: doc.Thin}
	if cut.Kind == plan.EnvelopeCut {
		line = doc.Series{Name: "Envelope cut", Color: amber, Stroke: doc.Dashed}
	}
	from, to := max(cut.FromMW, low), min(cut.ToMW.Or(math.Inf(1)), high)
	if cut.Slope < 0 {
		to = min(to, -cut.Intercept/cut.Slope)
	}
	if from < to {
		line.Point(from, max(0, cut.Intercept+cut.Slope*from))
		line.Point(to, max(0, cut.Intercept+cut.Slope*to))
	}
	return line
}

// curveLines draws a curve between low and high. If it has few enough drops, each is
// a dotted line from an open end down to a closed one.
func curveLines(curve piecewise.Function, low, high float64) []doc.Series {
	pieces := doc.Series{Name: "Expected cost of new plant", Color: present.DemandColor}
	whole := pieces
	open, closed := doc.Series{Color: pieces.Color, Stroke: doc.Ring}, doc.Series{Color: pieces.Color, Stroke: doc.Dot}
	for k := curve.Find(low); k < len(curve) && curve[k].From < high; k++ {
		from, to := max(curve[k].From, low), min(curve.To(k), high)
		start := curve.On(k, from)
		if last := len(whole.Y) - 1; last > 0 && whole.Y[last]-start > 1e-9*whole.Y[last] {
			open.Point(from, whole.Y[last])
			closed.Point(from, start)
		}
		pieces.Break()
		for _, line := range []*doc.Series{&whole, &pieces} {
			line.Point(from, start)
			line.Point(to, curve.On(k, to))
		}
	}
	if len(open.X) > mostDropsDrawn {
		return []doc.Series{whole}
	}
	return []doc.Series{{Color: grey, Stroke: doc.Dotted, X: whole.X, Y: whole.Y}, pieces, open, closed}
}
