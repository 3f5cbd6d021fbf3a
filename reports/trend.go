package reports

import (
	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
)

// labelledRun is a run with a plan, as one column of a chart.
type labelledRun struct {
	label string
	present.Compared
}

func costTrendChart(runs []labelledRun, currency string) *sheet.Chart {
	t := sheet.NewTable(sheet.Text("Run"), sheet.Money("Existing fleet", ""), sheet.Money("New plant", ""))
	for _, run := range runs {
		label := run.label
		if len(runs) <= summaryLines {
			label += "\n" + present.RoundMoney(run.Run.ExpectedCost.Value, "")
		}
		t.Row(label, run.Run.Costs.Fleet(), run.Run.Costs.NewPlant())
	}
	chart := sheet.Columns("Expected cost", t, 0,
		sheet.Series{Column: 1, Color: present.FleetColor}, sheet.Series{Column: 2, Color: present.NewPlantColor})
	chart.Stacked, chart.YTitle = true, present.PerYear(currency)
	return chart
}

func chanceTrendChart(runs []labelledRun) *sheet.Chart {
	t := sheet.NewTable(sheet.Text("Run"), sheet.Percent("Chance of building"))
	for _, run := range runs {
		t.Row(run.label, present.BuildChance(run.Case, &run.Run.Result))
	}
	chart := sheet.Columns("Chance that new plant is needed", t, 0,
		sheet.Series{Column: 1, Color: present.NewPlantColor, Labels: len(runs) <= labelledBands})
	chart.Rows = 10
	return chart
}
