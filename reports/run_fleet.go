package reports

import (
	"fmt"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

func (r *runReport) addFleet() {
	plants, fuels := present.ByPlant(r.c, r.result), present.ByFuel(r.c, r.result)
	r.AddTable("Dispatch", r.dispatchTable(plants)).Under(fleetTopic, doc.Exhaustive)
	byFuel := r.fuelTable(fuels)
	r.Add(doc.Sheet, "Fuel and CO2", byFuel.Title).Under(fleetTopic, doc.Supporting).AddAt(doc.Digest, doc.Charts{
		fuelChart("Power by fuel", doc.Number("Committed", "MW"), fuels, func(o present.Output) float64 { return o.MW }),
		fuelChart("Energy by fuel", doc.Number("Energy", "GWh a year"), fuels, func(o present.Output) float64 { return o.MWh / 1000 }),
	}).Add(byFuel)
	r.AddTable("Plant output", r.plantTable(plants)).Under(fleetTopic, doc.Supporting).AddAt(doc.Digest, r.commitmentTable())
}

func (r *runReport) dispatchTable(plants []present.Output) *doc.Table {
	t := doc.NewTable("", "Dispatch by plant and band", doc.Text("Plant"), doc.Text("Fuel"), doc.Number("All bands", "MW").Summed())
	t.Note, t.Matrix = "The output of each existing plant that is committed to each band. A blank is none.", true
	for _, plant := range plants {
		t.Row(plant.Plant, plant.Fuel, plant.MW)
	}
	for j, band := range r.c.Bands {
		committed := list.Map(plants, func(p present.Output) plan.Optional { return unlessZero(p.BandMW[j]) })
		doc.AddColumn(t, doc.Number(band.Name, "MW").Summed(), committed)
	}
	t.DropBlankColumns()
	return t
}

// commitmentTable is the dispatch in a form that fits a screen, however many bands there are.
func (r *runReport) commitmentTable() *doc.Table {
	t := doc.NewTable("dispatch", "Commitments by band", doc.Text("Plant"), doc.Text("Band"), doc.Number("Committed", "MW"))
	t.Empty = "No plant is committed."
	for _, d := range r.result.Dispatch {
		t.Row(d.Plant, d.Band, d.MW)
	}
	return t
}

func (r *runReport) fuelTable(fuels []present.Output) *doc.Table {
	const units = "fuel units a year"
	t := doc.NewTable("fuels", "Energy, fuel and CO2 by fuel",
		doc.Text("Fuel"), doc.Number("Committed", "MW").Summed(), doc.Number("Energy", "MWh a year").Summed(),
		doc.Number("Fuel used", units).At(doc.Supporting), doc.Number("Fuel minimum", units).At(doc.Exhaustive), doc.Number("Fuel limit", units).At(doc.Exhaustive),
		doc.Number("CO2", "t a year").Summed(), doc.Money("Cost", r.perYear).Summed(), doc.Money("Average cost", moneyPer(r.c.Currency, "MWh")).At(doc.Supporting),
	)
	t.Note = "The existing fleet only. Each fuel is counted in its own unit, so fuel has no total."
	if limit := r.c.FleetCO2Cap; limit.Set {
		t.Note += " The fleet's CO2 is capped at " + present.Number(limit.Value) + " t a year."
	}
	for _, f := range fuels {
		limit := list.Find(r.c.Fuels, func(fuel plan.Fuel) bool { return fuel.Name == f.Fuel })
		used := plan.Some(f.FuelUsed)
		if f.Fuel == present.NoFuel { // Those plants need not share a unit.
			used = plan.Optional{}
		}
		t.Row(fuelCell(f.Fuel), f.MW, f.MWh, used, limit.AnnualMinimum, limit.AnnualLimit, f.CO2, f.Cost(), ratio(f.Cost(), f.MWh))
	}
	t.DropBlankColumns()
	return t
}

func fuelChart(title string, y doc.Column, fuels []present.Output, amount func(present.Output) float64) *doc.Chart {
	const mostFuels = 15
	chart := barChart(title, doc.Text("Fuel"), y)
	for _, fuel := range list.First(fuels, mostFuels) {
		addBar(chart, fuel.Fuel, amount(fuel), present.FuelColor(fuel.Fuel))
	}
	if len(fuels) > mostFuels {
		chart.Note = fmt.Sprintf("The %d that run longest, of %d fuels.", mostFuels, len(fuels))
	}
	return chart
}

func (r *runReport) plantTable(plants []present.Output) *doc.Table {
	part := func(name string) doc.Column { return doc.Money(name, r.perYear).Summed().At(doc.Exhaustive) }
	t := doc.NewTable("plants", "Energy, fuel, CO2 and cost by plant",
		doc.Text("Plant"), doc.Text("Fuel"), doc.Number("Available", "MW"), doc.Number("Committed", "MW").Summed(),
		doc.Number("Energy", "MWh a year").Summed(), doc.Number("Fuel used", "fuel units a year").At(doc.Exhaustive),
		doc.Number("CO2", "t a year").Summed().At(doc.Supporting),
		part("Fuel cost"), part("Operation cost"), part("CO2 cost"), doc.Money("Cost", r.perYear).Summed(),
	)
	t.Note = "Committed output is paid for in every future. A plant's available MW is its capacity times its availability."
	for i, p := range plants {
		t.Row(p.Plant, fuelCell(p.Fuel), r.c.Plants[i].FirmMW(), p.MW, p.MWh, p.FuelUsed, p.CO2, p.FuelCost, p.VOMCost, p.CO2Cost, p.Cost())
	}
	t.DropBlankColumns()
	return t
}
