package reports

import (
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// WeekDocument shows the dispatch of the hardest week of the year and future in focus.
// The run must have a plan.
func (e ExpansionRun) WeekDocument(focus Focus) (*doc.Document, error) {
	r := newExpansionReport(e, focus)
	return r.Document, r.addWeek()
}

// weekInFocus returns the year whose week is shown: the hardest of those that the focus allows.
func (r *expansionReport) weekInFocus() expansion.Year {
	years := r.result.Years
	if !r.isAverage() {
		years = r.shown.years
	}
	if r.focus.Year >= r.c.FirstYear && r.focus.Year <= r.c.LastYear {
		years = list.Where(years, func(y expansion.Year) bool { return y.Year == r.focus.Year })
	}
	return hardestYear(years)
}

func (r *expansionReport) addWeek() error {
	year := r.weekInFocus()
	week, err := expansion.HardestWeek(r.c, r.result.Plan, year.Future, year.Year)
	if err != nil {
		return fmt.Errorf("the hardest week of %s: %w", r.when(year), err)
	}
	years := list.Map(r.average.years, func(y expansion.Year) string { return fmt.Sprint(y.Year) })
	choices := doc.Choices{{Name: "year", Label: "Year", Options: years, Chosen: fmt.Sprint(year.Year)}}
	if len(r.futures) > 1 {
		choices = append(choices, r.futureChoice(year.Future))
	}
	title, step := "The hardest week of "+r.when(year), "Hour"
	if slices.ContainsFunc(week.Hours, func(h float64) bool { return h != 1 }) {
		title, step = "The hardest rows of Hours in "+r.when(year), "Row"
	}
	note := fmt.Sprintf("Rows %s to %s of Hours", present.Number(float64(week.FirstRow+1)), present.Number(float64(week.FirstRow+len(week.Hours))))
	if week.Weather != "" {
		note += " in the weather " + week.Weather
	}
	layers := r.weekLayers(week)
	chart := weekChart(week, layers, title, step)
	chart.Note = note + ", around the one with the least capacity to spare. Every plant gives its output after availability."
	if hasValues(week.ChargeMW) {
		chart.Note += " Output above the line of demand charges the storage."
	}
	r.Add(doc.Page, "Hardest week", "The hardest week").Add(choices, r.weekFigures(week, year), chart)
	t := weekTable(week, layers, title, step)
	r.Add(doc.Appendix, "Week by "+t.Noun, t.Title).Add(r.Caveat, t)
	return nil
}

func (r *expansionReport) weekFigures(week *expansion.Week, year expansion.Year) doc.Figures {
	mw := func(name string, values []float64) doc.Figure {
		return doc.Figure{Column: doc.Number(name, "MW"), Value: words.Round(slices.Max(append([]float64{0}, values...)), 4)}
	}
	return doc.Figures{
		mw("Highest demand shown", week.DemandMW), mw("Firm capacity", []float64{year.FirmMW}), mw("Most unserved", week.UnservedMW),
		{Column: doc.Quantity("Expected loss of load", fmt.Sprintf("hours in %d", year.Year)), Value: year.LOLEHours},
	}
}

// weekLayers returns what serves the load, from the bottom up.
func (r *expansionReport) weekLayers(week *expansion.Week) (layers []doc.Series) {
	for i, name := range week.Resources {
		layers = append(layers, doc.Series{Name: name, Color: r.color(name), Y: week.OutputMW[i]})
	}
	layers = largestSeries(layers)
	if hasValues(week.UnservedMW) {
		layers = append(layers, doc.Series{Name: "Unserved", Color: present.NewPlantColor, Y: week.UnservedMW})
	}
	return layers
}

func weekChart(week *expansion.Week, layers []doc.Series, title, step string) *doc.Chart {
	const mostColumns = 30
	chart := &doc.Chart{Form: doc.Columns, Title: title, X: doc.Exact(step, ""), Y: doc.Number("Power", "MW"), Stacked: true, Wide: true, Rows: 24}
	chart.Series = withDemand(layers, "Demand", week.DemandMW)
	if len(week.Hours) <= mostColumns {
		for row := range week.Hours {
			chart.Categories = append(chart.Categories, fmt.Sprint(week.FirstRow+row+1))
		}
		return chart
	}
	edges := make([]float64, len(week.Hours)+1)
	for i := range edges {
		edges[i] = float64(i)
	}
	chart.X.Name = step + "s from the start"
	drawAsSteps(chart, edges)
	return chart
}

func weekTable(week *expansion.Week, layers []doc.Series, title, step string) *doc.Table {
	t := doc.NewTable("week", title, doc.Exact(step, "of the year"))
	t.Note, t.Noun = "Output and unserved load add up to the demand and what goes into storage.", strings.ToLower(step)
	t.Title += fmt.Sprintf(", %s by %[1]s", t.Noun)
	t.PageSize, t.Matrix = 24, true
	for row := range week.Hours {
		t.Row(week.FirstRow + row + 1)
	}
	if step != "Hour" {
		doc.AddColumn(t, doc.Exact("Length", "hours"), week.Hours)
	}
	doc.AddColumn(t, doc.Number("Demand", "MW"), week.DemandMW)
	if hasValues(week.ChargeMW) {
		doc.AddColumn(t, doc.Number("Into storage", "MW"), week.ChargeMW)
	}
	for _, layer := range layers {
		doc.AddColumn(t, doc.Number(layer.Name, "MW"), layer.Y)
	}
	return t
}
