package reports

import (
	"fmt"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
)

// trend is runs that have a plan, as the columns of a chart. Without any, its charts are nil.
type trend struct {
	labels []string
	runs   []present.Compared
}

func (t *trend) add(label string, run present.Compared) {
	t.labels = append(t.labels, label)
	t.runs = append(t.runs, run)
}

// costStack splits a run's cost into a few parts, the same for every run of a model.
func costStack(r present.Compared) []present.CostPart {
	if r.Expansion != nil {
		return r.Expansion.CostParts()
	}
	return []present.CostPart{
		{Name: "Existing fleet", Amount: r.Run.Costs.Fleet(), Color: present.FleetColor},
		{Name: "New plant", Amount: r.Run.Costs.NewPlant(), Color: present.NewPlantColor},
	}
}

func (t *trend) costChart(unit string) *doc.Chart {
	if len(t.runs) == 0 {
		return nil
	}
	chart := &doc.Chart{
		Form: doc.Columns, Title: "Expected cost", X: doc.Text("Run"), Y: doc.Money("Expected cost", unit), Categories: t.labels, Stacked: true, Wide: true,
	}
	for i, part := range costStack(t.runs[0]) {
		amounts := list.Map(t.runs, func(r present.Compared) float64 { return costStack(r)[i].Amount })
		if hasValues(amounts) || i < 2 {
			chart.Series = append(chart.Series, doc.Series{Name: part.Name, Color: part.Color, Y: amounts})
		}
	}
	chart.Captions = list.Map(t.runs, func(r present.Compared) string { return present.RoundMoney(r.Run.ExpectedCost.Value, "") })
	return chart
}

// latestCosts is a compact costChart of the last few runs. It is nil for fewer than two.
func (t *trend) latestCosts(unit string) *doc.Chart {
	if len(t.runs) < 2 {
		return nil
	}
	from := max(0, len(t.runs)-labelledBands)
	latest := trend{t.labels[from:], t.runs[from:]}
	chart := latest.costChart(unit)
	chart.Form, chart.Title = doc.Bars, "Expected cost by version"
	if from > 0 {
		chart.Note = fmt.Sprintf("The last %d of %d solved versions.", len(latest.runs), len(t.runs))
	}
	return chart
}

// secondChart shows the chance of building or, for expansion runs, the levelised cost.
func (t *trend) secondChart() *doc.Chart {
	if len(t.runs) == 0 {
		return nil
	}
	chart := &doc.Chart{Form: doc.Columns, X: doc.Text("Run"), Categories: t.labels, Labelled: len(t.runs) <= labelledBands, Rows: 10}
	value := func(r present.Compared) float64 { return present.BuildChance(r.Case, &r.Run.Result) }
	chart.Title, chart.Y = "Chance that new plant is needed", doc.Percent("Chance of building")
	if last := t.runs[len(t.runs)-1]; last.Expansion != nil {
		value = func(r present.Compared) float64 { return r.Expansion.LevelisedCost() }
		chart.Title, chart.Y = "Levelised cost of demand", doc.Money("Levelised cost", moneyPer(last.Currency(), "MWh"))
	}
	chart.Series = []doc.Series{{Color: present.NewPlantColor, Y: list.Map(t.runs, value)}}
	return chart
}
