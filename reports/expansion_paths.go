package reports

import (
	"fmt"
	"math"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

const averageName = "Average of all futures"

// futureColors tells apart as many futures as one chart draws one by one.
var futureColors = []present.Color{"#1F3A5F", "#D1495B", "#2E9B9A", "#D9932A", "#8672B5", "#7FA94B", "#4A97CF", "#A8743A", "#C77FB0"}

// path is how the plan fares over the years, in one future or on average.
type path struct {
	name  string
	years []expansion.Year
}

// yearly is a figure of a year. It is NaN where the year has none.
type yearly func(*expansion.Year) float64

func (p path) values(figure yearly) []float64 {
	values := make([]float64, len(p.years))
	for y := range p.years {
		values[y] = figure(&p.years[y])
	}
	return values
}

// series returns a figure's bars or, given a stroke, its line.
func (p path) series(name string, color present.Color, stroke doc.Stroke, figure yearly) doc.Series {
	return doc.Series{Name: name, Color: color, Stroke: stroke, Y: p.values(figure)}
}

func orNaN(v plan.Optional) float64 { return v.Or(math.NaN()) }

// tracePaths splits the result's years by future, and averages them.
func (r *expansionReport) tracePaths() {
	for years := range slices.Chunk(r.result.Years, r.c.Years()) {
		r.paths = append(r.paths, path{years[0].Future, years})
	}
	r.average = r.paths[0]
	if len(r.paths) > 1 {
		r.average = path{averageName, make([]expansion.Year, r.c.Years())}
		for y := range r.average.years {
			r.average.years[y] = r.averageYear(y)
		}
	}
	r.shown = r.average
	if i := slices.IndexFunc(r.paths, func(p path) bool { return p.name == r.focus.Future }); i >= 0 {
		r.shown = r.paths[i]
	}
}

// averageYear weighs the futures by their probabilities. A requirement or a cap has an
// average only if every future has one.
func (r *expansionReport) averageYear(y int) expansion.Year {
	mean := expansion.Year{Future: averageName, Year: r.c.FirstYear + y, RequiredMW: plan.Some(0), CO2Cap: plan.Some(0)}
	numbers := func(y *expansion.Year) []*float64 {
		return []*float64{
			&y.PeakMW, &y.EnergyMWh, &y.RequiredMW.Value, &y.FleetFirmMW, &y.FirmMW, &y.Cost, &y.CapitalOrdered,
			&y.Costs.Capital, &y.Costs.Fixed, &y.Costs.Fuel, &y.Costs.VOM, &y.Costs.CO2, &y.Costs.TakeOrPay, &y.Costs.Unserved,
			&y.CO2, &y.CO2Cap.Value, &y.UnservedMWh, &y.CurtailedMWh, &y.LOLEHours, &y.EUEMWh,
		}
	}
	sums := numbers(&mean)
	for s, p := range r.paths {
		year, weight := &p.years[y], r.result.Futures[s].Probability
		for i, number := range numbers(year) {
			*sums[i] += weight * *number
		}
		mean.RequiredMW.Set = mean.RequiredMW.Set && year.RequiredMW.Set
		mean.CO2Cap.Set = mean.CO2Cap.Set && year.CO2Cap.Set
		for _, supply := range year.Mix {
			i := slices.IndexFunc(mean.Mix, func(m expansion.Supply) bool { return m.Resource == supply.Resource && m.Candidate == supply.Candidate })
			if i < 0 {
				i = len(mean.Mix)
				mean.Mix = append(mean.Mix, expansion.Supply{Resource: supply.Resource, Candidate: supply.Candidate})
			}
			mean.Mix[i].MW += weight * supply.MW
			mean.Mix[i].FirmMW += weight * supply.FirmMW
			mean.Mix[i].MWh += weight * supply.MWh
		}
	}
	return mean
}

// isAverage reports whether the yearly charts show the average of several futures.
func (r *expansionReport) isAverage() bool {
	return len(r.paths) > 1 && &r.shown.years[0] == &r.average.years[0]
}

// occurs reports whether a figure is other than zero in any year of any future.
func (r *expansionReport) occurs(figure yearly) bool {
	return slices.ContainsFunc(r.paths, func(p path) bool { return hasValues(p.values(figure)) })
}

func hasValues(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v) > 1e-9 })
}

// addYearlyPage opens a topic whose charts follow the future in focus.
func (r *expansionReport) addYearlyPage(topic, title string) *doc.Section {
	s := r.Add(doc.Page, topic, title).Under(topic, doc.Supporting)
	if len(r.paths) > 1 {
		choice := r.futureChoice(r.shown.name)
		choice.Options = slices.Insert(choice.Options, 0, averageName)
		s.Add(doc.Choices{choice})
	}
	return s
}

func (r *expansionReport) futureChoice(chosen string) doc.Choice {
	names := list.Map(r.futures, func(f expansion.Future) string { return f.Name })
	return doc.Choice{Name: "future", Label: "Future", Options: names, Chosen: chosen}
}

// titled names the path in focus after a title, unless there is only one.
func (r *expansionReport) titled(title string) string {
	switch {
	case len(r.paths) == 1:
		return title
	case r.isAverage():
		return title + ": average of all futures"
	default:
		return title + ": " + r.shown.name
	}
}

// yearChart returns stacked columns, one for each year. It leaves out the series
// that have nothing to show, and is nil if none has.
func (r *expansionReport) yearChart(title string, y doc.Column, series ...doc.Series) *doc.Chart {
	chart := &doc.Chart{Form: doc.Columns, Title: title, X: doc.Year("Year"), Y: y, Stacked: true}
	chart.Series = slices.DeleteFunc(series, func(s doc.Series) bool { return !hasValues(s.Y) })
	if len(chart.Series) == 0 {
		return nil
	}
	for year := r.c.FirstYear; year <= r.c.LastYear; year++ {
		chart.Categories = append(chart.Categories, fmt.Sprint(year))
	}
	return chart
}

// byFuture returns a line of a figure for each future or, if they are too many to tell
// apart, for the highest, the average and the lowest in each year.
func (r *expansionReport) byFuture(figure yearly) (lines []doc.Series) {
	if len(r.paths) <= len(futureColors) {
		for s, p := range r.paths {
			lines = append(lines, p.series(p.name, futureColors[s], doc.Solid, figure))
		}
		return lines
	}
	return []doc.Series{
		{Name: "Highest of any future", Color: present.NewPlantColor, Stroke: doc.Solid, Y: r.extreme(figure, 1)},
		r.average.series(averageName, futureColors[0], doc.Solid, figure),
		{Name: "Lowest of any future", Color: green, Stroke: doc.Solid, Y: r.extreme(figure, -1)},
	}
}

// extreme returns a figure's highest value over the futures in each year or, with
// a sign of −1, its lowest.
func (r *expansionReport) extreme(figure yearly, sign float64) []float64 {
	extremes := r.paths[0].values(figure)
	for _, p := range r.paths[1:] {
		for y, v := range p.values(figure) {
			if math.IsNaN(extremes[y]) || sign*v > sign*extremes[y] {
				extremes[y] = v
			}
		}
	}
	return extremes
}

// yearColumn is a column of a table that has a row for each year.
type yearColumn struct {
	doc.Column
	figure yearly
}

// addYearTable adds a sheet with every year of every future. Its digest has only the
// path in focus.
func (r *expansionReport) addYearTable(topic, title, note string, columns []yearColumn) {
	tabulate := func(title string, future doc.Detail, p path) *doc.Table {
		t := doc.NewTable("years", title, doc.Text("Future").At(future), doc.Year("Year"))
		t.Note, t.Noun, t.PageSize = note, "year", r.c.Years()
		for _, year := range p.years {
			t.Row(year.Future, year.Year)
		}
		for _, column := range columns {
			doc.AddColumn(t, column.Column, p.values(column.figure))
		}
		t.DropBlankColumns()
		return t
	}
	all := path{years: r.result.Years}
	if len(r.paths) > 1 {
		all.years = slices.Concat(r.average.years, all.years)
	}
	r.Add(doc.Appendix, topic+" by year", title).Under(topic, doc.Supporting).Add(r.Caveat).
		AddAt(doc.Digest, tabulate(r.titled(title), doc.Exhaustive, r.shown)).AddAt(doc.Exhaustive, tabulate(title, doc.Essential, all))
}
