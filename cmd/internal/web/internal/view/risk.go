package view

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/cmd/internal/web/internal/chart"
	"github.com/capplan/capplan/cmd/internal/web/internal/grid"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// Risk is how far a plan's cost may stray, and what uncertainty costs.
type Risk struct {
	Words, Notes []string
	Partial      bool // more time would give more figures
	Curve        *chart.Figure
	Tables       []*grid.Table
}

// NewRisk lays an assessment out.
func NewRisk(c *plan.Case, run *plan.Run, a *plan.Assessment) Risk {
	v := Risk{
		Words: present.Risk(c, a), Notes: present.RiskNotes(c, run, a), Curve: spread(c, a), Tables: []*grid.Table{measures(c, a)},
		Partial: slices.ContainsFunc([]plan.Omission{a.NoWaitAndSee, a.NoMeanPlan}, func(why plan.Omission) bool {
			return why == plan.TooMuchWork || why == plan.OutOfTime
		}),
	}
	if len(a.Scenarios) > 0 {
		t := grid.New("scenarios", "Cost in each scenario", grid.Text("Scenario"), grid.Percent("Probability"),
			perYear("This plan", c), perYear("If it were foreseen", c), perYear("If planned for mean demand", c))
		for _, s := range a.Scenarios {
			t.Row(s.Scenario, s.Probability, s.Cost, s.WaitAndSee, s.MeanPlan)
		}
		v.Tables = append(v.Tables, t)
	}
	return v
}

func measures(c *plan.Case, a *plan.Assessment) *grid.Table {
	list := present.RiskFigures(a)
	columns := []grid.Column{grid.Text("Measure"), grid.Prose("Meaning"), perYear("Figure", c)}
	for _, m := range list {
		if m.Low.Set {
			columns = append(columns, perYear("From", c), perYear("To", c))
			break
		}
	}
	t := grid.New("measures", "The figures", columns...)
	t.Ordered = true
	for _, m := range list {
		figure := grid.Cell{Number: m.Value}
		if !m.Value.Set && !m.Low.Set {
			figure.Text = "Left out"
		}
		t.Row([]any{m.Name, m.Meaning, figure, m.Low, m.High}[:len(columns)]...)
	}
	return t
}

// spread draws the chance that the cost is at most so much.
func spread(c *plan.Case, a *plan.Assessment) *chart.Figure {
	x := chart.Empty("Cost", present.PerYear(c.Currency)).Over(a.ExpectedCost)
	var points []chart.Point
	for i, q := range a.Curve {
		if i == 0 {
			points = append(points, chart.Point{X: q.Cost})
		}
		points, x = append(points, chart.Point{X: q.Cost, Y: 100 * q.Probability}), x.Over(q.Cost)
	}
	summary := fmt.Sprintf("The chance that the yearly cost is at most so much. It lies between %s and %s.",
		present.RoundMoney(a.Lowest, c.Currency), present.RoundMoney(a.Highest, c.Currency))
	p := chart.NewPlot(summary, chart.Half, 320, x, chart.Axis{Title: "Chance of costing no more", Unit: "%", High: 100})
	p.Upright(chart.Key{Name: "Expected cost", Color: present.DemandColor, Stroke: chart.Dashed}, present.RoundMoney(a.ExpectedCost, c.Currency), a.ExpectedCost)
	if p95 := a.P95.Value; p95.Set {
		p.Mark(chart.Key{Name: "95th percentile", Color: present.NewPlantColor, Stroke: chart.Dot}, present.RoundMoney(p95.Value, c.Currency), chart.Point{X: p95.Value, Y: 95}, 5)
	}
	p.Line(chart.Key{Color: present.FleetColor, Stroke: chart.Solid}, "", chart.Steps(points))
	return p.Figure
}
