package reports

import (
	"fmt"
	"slices"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

func peakMW(y *expansion.Year) float64       { return y.PeakMW }
func requiredMW(y *expansion.Year) float64   { return orNaN(y.RequiredMW) }
func fleetFirmMW(y *expansion.Year) float64  { return y.FleetFirmMW }
func demandGWh(y *expansion.Year) float64    { return y.EnergyMWh / 1000 }
func curtailedGWh(y *expansion.Year) float64 { return y.CurtailedMWh / 1000 }
func co2(y *expansion.Year) float64          { return y.CO2 }
func co2Cap(y *expansion.Year) float64       { return orNaN(y.CO2Cap) }

func (r *expansionReport) addCapacity() {
	columns := []yearColumn{
		{doc.Number("Peak load", "MW"), peakMW},
		{doc.Number("Required", "firm MW"), requiredMW},
		{doc.Number("Without the plan", "firm MW"), fleetFirmMW},
		{doc.Number("With the plan", "firm MW"), func(y *expansion.Year) float64 { return y.FirmMW }},
		{doc.Percent("Reserve margin"), func(y *expansion.Year) float64 { return y.FirmMW/y.PeakMW - 1 }},
	}
	var installed []doc.Series
	for _, layer := range r.layers {
		mw := supplied(layer.holds, capacityMW)
		installed = append(installed, r.shown.series(layer.name, r.color(layer.name), "", mw))
		columns = append(columns, yearColumn{doc.Number(layer.name, "MW").At(doc.Exhaustive), mw})
	}
	firm := r.firmChart(r.titled("Load against firm capacity"), r.shown)
	if firm != nil {
		firm.Wide = true
	}
	r.addYearlyPage(capacityTopic, "Capacity").Add(firm,
		r.yearChart(r.titled("Installed capacity"), doc.Number("Capacity", "MW"), append(installed, r.shown.series("Peak load", present.DemandColor, doc.Solid, peakMW))...),
		r.builtChart())
	r.addEachFuture()
	r.addYearTable(capacityTopic, "Load and capacity by year",
		"Firm capacity is what counts towards the reserve. Without the plan, nothing is ordered and no plant closes early.", columns)
}

func (r *expansionReport) builtChart() *doc.Chart {
	var built []doc.Series
	for k, candidate := range r.c.Candidates {
		isBuilt := func(s expansion.Supply) bool { return s.Candidate == candidate.Name }
		built = append(built, r.shown.series(candidate.Name, r.candidateColor(k), "", supplied(isBuilt, capacityMW)))
	}
	return r.yearChart(r.titled("New plant in service"), doc.Number("Capacity", "MW"), largestSeries(built)...)
}

// largestSeries keeps as many series as a legend can tell apart, and adds up the rest.
func largestSeries(series []doc.Series) []doc.Series {
	const most = 12
	series = slices.DeleteFunc(series, func(s doc.Series) bool { return !hasValues(s.Y) })
	if len(series) <= most {
		return series
	}
	series = list.LargestFirst(series, func(s doc.Series) float64 { return slices.Max(s.Y) })
	rest := doc.Series{Name: "Others", Color: grey, Y: make([]float64, len(series[0].Y))}
	for _, s := range series[most-1:] {
		for i, v := range s.Y {
			rest.Y[i] += v
		}
	}
	return append(series[:most-1], rest)
}

// firmChart sets the load against firm capacity, before and after the plan.
func (r *expansionReport) firmChart(title string, p path) *doc.Chart {
	firmMW := func(s expansion.Supply) float64 { return s.FirmMW }
	isExisting := func(s expansion.Supply) bool { return !isNew(s) }
	return r.yearChart(title, doc.Number("Firm capacity", "MW"),
		p.series("Existing plant, kept", present.FleetColor.Tint(0.35), "", supplied(isExisting, firmMW)),
		p.series("New plant", present.NewPlantColor.Tint(0.2), "", supplied(isNew, firmMW)),
		p.series("Fleet without the plan", futureColors[0], doc.Dotted, fleetFirmMW),
		p.series("Peak load", present.DemandColor, doc.Solid, peakMW),
		p.series("Peak and reserve", present.DemandColor, doc.Dashed, requiredMW))
}

// addEachFuture gives a reader who cannot choose the future a small chart of each of the likeliest.
func (r *expansionReport) addEachFuture() {
	const most = 12
	if len(r.paths) == 1 {
		return
	}
	order := list.First(list.Ranking(r.futures, func(f expansion.Future) float64 { return f.Probability }), most)
	slices.Sort(order)

	section := r.Add(doc.Page, "Each future", "Load against firm capacity, in each future").Under(capacityTopic, doc.Exhaustive)
	if len(order) < len(r.paths) {
		section.Add(doc.Note(fmt.Sprintf("These are the likeliest %d of the %d futures. The table by year has the figures of all.", most, len(r.paths))))
	}
	highest := slices.Max(r.extreme(func(y *expansion.Year) float64 { return max(y.FirmMW, y.FleetFirmMW, y.PeakMW) }, 1))
	section.Add(doc.Note("Blue is existing plant that is kept, and red is new plant, in firm MW. " +
		"The solid line is the peak load, the dashed one adds the reserve, and the dotted one is the fleet without the plan."))
	var charts doc.Charts
	for _, s := range order {
		if chart := r.firmChart(fmt.Sprintf("%s (%s)", r.paths[s].name, present.Percent(r.futures[s].Probability)), r.paths[s]); chart != nil {
			chart.Top, chart.NoLegend, chart.Rows, chart.Y = highest, true, 12, doc.Number("", "")
			charts = append(charts, chart)
		}
	}
	across := 2
	if len(charts) > 4 && len(charts)%3 == 0 || len(charts) > 8 {
		across = 3
	}
	for row := range slices.Chunk(charts, across) {
		section.Add(row)
	}
}

func (r *expansionReport) addEnergy() {
	columns := []yearColumn{{doc.Number("Demand", "GWh"), demandGWh}}
	var generated []doc.Series
	note := ""
	for _, layer := range r.layers {
		gwh := supplied(layer.holds, func(s expansion.Supply) float64 { return s.MWh / 1000 })
		if layer.name == expansion.StorageResource {
			columns = append(columns, yearColumn{doc.Number("From storage", "GWh").At(doc.Exhaustive), gwh})
			note = "Storage generates nothing, so it is left out. Its losses are what is generated above the demand."
			continue
		}
		generated = append(generated, r.shown.series(layer.name, r.color(layer.name), "", gwh))
		columns = append(columns, yearColumn{doc.Number(layer.name, "GWh").At(doc.Supporting), gwh})
	}
	mix := r.yearChart(r.titled("Energy mix"), doc.Number("Energy", "GWh"), append(generated, r.shown.series("Demand", present.DemandColor, doc.Solid, demandGWh))...)
	if mix != nil {
		mix.Note, mix.Wide = note, true
	}
	r.addYearlyPage(energyTopic, "Energy and CO2").Add(mix, r.co2Chart(),
		r.yearChart(r.titled("Curtailment"), doc.Number("Output that could not be used", "GWh"), r.shown.series("", green, "", curtailedGWh)))
	for _, column := range []yearColumn{{doc.Number("Curtailed", "GWh"), curtailedGWh}, {doc.Number("CO2", "t"), co2}, {doc.Number("CO2 cap", "t"), co2Cap}} {
		if r.occurs(column.figure) {
			columns = append(columns, column)
		}
	}
	r.addYearTable(energyTopic, "Energy and CO2 by year", "Each figure is the mean over the weathers.", columns)
}

// co2Chart shows the futures apart, and not their average, since each has its own cap.
func (r *expansionReport) co2Chart() *doc.Chart {
	const capColor = present.DemandColor
	y := doc.Number("CO2", "t")
	if !r.isAverage() {
		return r.yearChart(r.titled("CO2"), y, r.shown.series("Emissions", grey, "", co2), r.shown.series("Cap", capColor, doc.Dashed, co2Cap))
	}
	tightest := doc.Series{Name: "Tightest cap", Color: capColor, Stroke: doc.Dashed, Y: r.extreme(co2Cap, -1)}
	chart := r.yearChart("CO2 in each future", y, append(r.byFuture(co2), tightest)...)
	if chart != nil && hasValues(tightest.Y) {
		chart.Note = "A future is held only to its own cap, which the table by year gives."
	}
	return chart
}
