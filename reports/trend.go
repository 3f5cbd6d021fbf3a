package reports

import (
	"fmt"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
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

func (t *trend) series(name string, color present.Color, value func(present.Compared) float64) doc.Series {
	s := doc.Series{Name: name, Color: color}
	for _, run := range t.runs {
		s.Y = append(s.Y, value(run))
	}
	return s
}

func (t *trend) costChart(unit string) *doc.Chart {
	if len(t.runs) == 0 {
		return nil
	}
	chart := &doc.Chart{
		Form: doc.Columns, Title: "Expected cost", X: doc.Text("Run"), Y: doc.Money("Expected cost", unit), Categories: t.labels, Stacked: true, Wide: true,
		Series: []doc.Series{
			t.series("Existing fleet", present.FleetColor, func(r present.Compared) float64 { return r.Run.Costs.Fleet() }),
			t.series("New plant", present.NewPlantColor, func(r present.Compared) float64 { return r.Run.Costs.NewPlant() }),
		},
	}
	for _, run := range t.runs {
		chart.Captions = append(chart.Captions, present.RoundMoney(run.Run.ExpectedCost.Value, ""))
	}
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

func (t *trend) chanceChart() *doc.Chart {
	if len(t.runs) == 0 {
		return nil
	}
	chance := t.series("", present.NewPlantColor, func(r present.Compared) float64 { return present.BuildChance(r.Case, &r.Run.Result) })
	return &doc.Chart{
		Form: doc.Columns, Title: "Chance that new plant is needed", X: doc.Text("Run"), Y: doc.Percent("Chance of building"),
		Categories: t.labels, Series: []doc.Series{chance}, Labelled: len(t.runs) <= labelledBands, Rows: 10,
	}
}
