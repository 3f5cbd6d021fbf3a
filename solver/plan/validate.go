package plan

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Validate checks every rule of the workbook. Its error is an *InvalidError
// that lists all the faults.
//
// In a valid case, a reference to a band or fuel has the exact spelling of the
// name it refers to, and each distribution's probabilities add up to 1.
func (c *Case) Validate() error {
	r := newReview(c)
	for _, sheet := range sheets {
		r.CheckSheet(sheet)
	}
	for i := range c.Plants {
		r.checkPlant(i)
	}
	r.checkFuels()
	r.checkCandidates()
	switch {
	case len(c.Bands) == 0:
		r.Notef(bandsSheet, Nowhere, "", "there are no bands; add a row for each layer of load")
	case c.Joint():
		r.checkScenarios()
	default:
		r.checkLevels()
	}
	if len(r.Faults) > 0 {
		return &InvalidError{list.Map(r.Faults, releasedFault)}
	}
	return nil
}

// checkCell checks the range of a number on Scenarios or Heat rates.
func (r *review) checkCell(column *schema.Column, row, band int, value float64) {
	if err := column.Check(value); err != nil {
		r.noteInBand(column.Sheet, row, band, column.Name, "%v", err)
	}
}

// checkProbability leaves a figure above 1 to checkSum, so that percentages are
// one fault and not one for each row.
func (r *review) checkProbability(row, band int, p float64) {
	if !(p > 1 && p <= schema.Largest) {
		r.checkCell(probabilityColumn, row, band, p)
	}
}

func (r *review) checkPlant(i int) {
	plant := &r.Plants[i]
	if plant.ByBand != nil && len(plant.ByBand) != len(r.Bands) {
		r.noteInBand(heatRatesSheet, i, Nowhere, "", "it has %d heat rates for %d bands", len(plant.ByBand), len(r.Bands))
		return
	}
	rated, unrated := r.checkBandRates(i)
	switch {
	case rated && !plant.FuelPrice.Set:
		r.Notef(plantsSheet, i, "fuel_price", "it has a heat rate but no fuel_price; enter the price, or 0 if the fuel is free")
	case plant.FuelPrice.Set && !rated && (plant.ByBand == nil || unrated != Nowhere):
		r.Notef(plantsSheet, i, "heat_rate", "it has a fuel_price but no heat_rate; enter the heat rate, or clear the price if it burns no fuel")
	case plant.FuelPrice.Set && unrated != Nowhere:
		r.noteInBand(heatRatesSheet, i, unrated, "heat_rate", "it has no heat rate here and no heat_rate on Plants; enter one of them, or x if it cannot serve the band")
	}
	switch {
	case plant.CapacityMW.Set:
	case !plant.HourlyFuelLimit.Set:
		r.Notef(plantsSheet, i, "capacity_mw", "it has neither capacity_mw nor hourly_fuel_limit; enter one, as a blank never means an unlimited plant")
	case r.runsWithoutFuel(plant) && (!plant.FuelPrice.Set || plant.HeatRate.Set || unrated == Nowhere && rated):
		r.Notef(plantsSheet, i, "capacity_mw", "hourly_fuel_limit cannot limit a plant that burns no fuel; enter capacity_mw, or a heat rate above 0")
	}
}

// checkBandRates reports whether the plant has a heat rate anywhere, and a band
// on Heat rates that it serves without one.
func (r *review) checkBandRates(i int) (rated bool, unrated int) {
	plant := &r.Plants[i]
	rated, unrated = plant.HeatRate.Set, Nowhere
	for j, rate := range plant.ByBand {
		switch {
		case rate.Barred:
		case rate.HeatRate.Set:
			rated = true
			r.checkCell(rateColumn, i, j, rate.HeatRate.Value)
		case !plant.HeatRate.Set && unrated == Nowhere:
			unrated = j
		}
	}
	return rated, unrated
}

func (r *review) runsWithoutFuel(plant *Plant) bool {
	if plant.ByBand == nil {
		return plant.HeatRate.Or(0) == 0
	}
	for j := range plant.ByBand {
		if plant.Serves(j) && plant.HeatRateIn(j) == 0 {
			return true
		}
	}
	return false
}

func (r *review) checkFuels() {
	spellings := map[string]string{}
	for i, plant := range r.Plants {
		if plant.Fuel == "" {
			continue
		}
		folded := words.Fold(plant.Fuel)
		if first, found := spellings[folded]; !found {
			spellings[folded] = plant.Fuel
		} else if first != plant.Fuel {
			r.Notef(plantsSheet, i, "fuel", "fuel %q is spelt %q for another plant; use one spelling", plant.Fuel, first)
		}
	}
	for f, fuel := range r.Fuels {
		if spellings[words.Fold(fuel.Name)] != fuel.Name {
			r.Notef(fuelsSheet, f, "fuel", "no plant has this fuel; spell it as in the fuel column of Plants, or delete the row")
		}
	}
}

func (r *review) checkCandidates() {
	offered, everywhere := make([]bool, len(r.Bands)), false
	bands := make(map[string]int, len(r.Bands))
	for j, band := range slices.Backward(r.Bands) {
		bands[band.Name] = j
	}
	for k := range r.Candidates {
		band := r.Candidates[k].Band
		if band == "" {
			everywhere = true
		} else if j, found := bands[band]; found {
			offered[j] = true
		} else if len(r.Bands) > 0 {
			r.Notef(candidatesSheet, k, "band", "band %q is not on the Bands sheet; use a name from there, or a blank for every band", band)
		}
	}
	if len(r.Candidates) == 0 {
		r.Notef(candidatesSheet, Nowhere, "", "there are no candidates; add a kind of new plant, or a costly emergency purchase")
		return
	}
	for j := 0; j < len(r.Bands) && !everywhere; j++ {
		if !offered[j] {
			r.Notef(bandsSheet, j, "band", "no candidate can be built for it; add one on Candidates, or leave a candidate's band blank")
		}
	}
}

func (r *review) checkLevels() {
	for j := range r.Bands {
		levels := r.Bands[j].Levels
		if len(levels) == 0 {
			r.Notef(bandsSheet, j, "band", "it has no demand; give it some on the Scenarios sheet")
			continue
		}
		sum := 0.0
		for s := range levels {
			level := &levels[s]
			r.checkCell(demandColumn, s, j, level.DemandMW)
			r.checkProbability(s, j, level.Probability)
			sum += level.Probability
		}
		r.checkSum(j, sum)
	}
}

func (r *review) checkScenarios() {
	for j := range r.Bands {
		if len(r.Bands[j].Levels) > 0 {
			r.Notef(bandsSheet, j, "band", "it has demand of its own as well as joint scenarios; use one form")
		}
	}
	sum, firstRow := 0.0, make(map[string]int, len(r.Scenarios))
	for s := range r.Scenarios {
		scenario := &r.Scenarios[s]
		switch first, taken := firstRow[words.Fold(scenario.Name)]; {
		case strings.TrimSpace(scenario.Name) == "":
			r.noteInBand(scenariosSheet, s, Nowhere, "scenario", "scenario is blank; give the row a name")
		case taken:
			r.noteRepeatedScenario(s, first, Nowhere, schema.NameTaken)
		default:
			firstRow[words.Fold(scenario.Name)] = s
		}
		r.checkProbability(s, Nowhere, scenario.Probability)
		sum += scenario.Probability
		if len(scenario.DemandMW) != len(r.Bands) {
			r.noteInBand(scenariosSheet, s, Nowhere, "", "it has %d demands for %d bands", len(scenario.DemandMW), len(r.Bands))
			continue
		}
		for j, mw := range scenario.DemandMW {
			r.checkCell(demandColumn, s, j, mw)
		}
	}
	r.checkSum(Nowhere, sum)
}

func (r *review) checkSum(band int, sum float64) {
	if err := schema.CheckProbabilities(sum); err != nil {
		r.noteInBand(scenariosSheet, Nowhere, band, probabilityColumn.Name, "%v", err)
	}
}
