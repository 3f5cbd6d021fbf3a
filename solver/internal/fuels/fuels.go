// Package fuels judges whether a plant's figures fit what it runs on, so that both
// models warn of the same slips.
package fuels

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Plant is what is judged of a plant or a candidate.
type Plant struct {
	Name, Fuel                           string
	HeatRate, FuelPrice, VOM, CO2PerFuel float64

	IsPricedElsewhere bool // another plant pays for the same fuel
	IsSteady          bool // nothing keeps it from running near its capacity all year
}

// Yardsticks are costs for each MWh, in the case's own currency. Either may be zero.
type Yardsticks struct {
	UsualCost     float64 // of running a plant that burns fuel
	LeastFuelCost float64 // that is believable
}

var (
	bought   = regexp.MustCompile(`(?:\b|natural|hard|black|brown|fuel)(?:coal|lignite|gas|l?ng|lpg|oil|diesel|distillate|kerosene|[hdr]fo|[co]cgt|petroleum|uranium|nuclear)\b|kohle|erdgas|石炭|ガス|石油|重油|軽油|原子力`)
	free     = regexp.MustCompile(`landfill|waste|furnace|coke oven|bio|hydro\b|hydroel|water|geotherm|renewable|水力`)
	unsteady = regexp.MustCompile(`wind\b|solar|photovolt|pv\b|\bsun\b|storage|batter(?:y|ies)|\bbess\b|風力|太陽光|蓄電`)
)

// Doubt returns the column that is probably wrong and why, or blanks.
func (p Plant) Doubt(by Yardsticks) (column, message string) {
	const (
		coversFuel                          = 0.2 // of the usual cost, above which variable O&M is taken to include the fuel
		lowestEfficiency, highestEfficiency = 0.2, 0.65
	)
	fuelCost, co2 := p.HeatRate*p.FuelPrice, p.HeatRate*p.CO2PerFuel
	mustPay := !p.MayRunFree() && (p.IsPricedElsewhere || bought.MatchString(p.source()))
	switch {
	case fuelCost == 0 && p.VOM <= coversFuel*by.UsualCost && mustPay:
		return "fuel_price", fmt.Sprintf("it burns fuel but pays nothing for it, so it runs at %s a MWh; enter its heat_rate and fuel_price, or its whole running cost as vom_per_mwh", words.Typed(p.VOM))
	case fuelCost == 0 && p.IsSteady && unsteady.MatchString(plain(p.Fuel+" "+p.Name)):
		return "availability", "it reads like wind, sun or storage, but is free to run at full output all year; limit its output, by availability or an annual energy limit, or in an expansion case by a profile or storage_hours"
	case fuelCost > 0 && fuelCost < by.LeastFuelCost && lowestEfficiency <= p.HeatRate && p.HeatRate <= highestEfficiency:
		return "heat_rate", fmt.Sprintf("its heat rate of %s looks like an efficiency, and makes its fuel cost only %s a MWh; give the fuel burnt for each MWh, or head the column efficiency", words.Typed(p.HeatRate), words.Typed(fuelCost))
	case co2 > MostCO2 && !schema.FarApart(fuelCost, by.UsualCost): // or else the heat rate is at fault
		return "co2_per_fuel", fmt.Sprintf("it emits %s tonnes of CO2 a MWh, and coal emits about 1; give co2_per_fuel in tonnes, for the unit of fuel that heat_rate counts", words.Typed(words.Round(co2, 3)))
	default:
		return "", ""
	}
}

// MayRunFree reports whether the plant's fuel, or without one its name, is that of something that may cost nothing.
func (p Plant) MayRunFree() bool {
	return free.MatchString(p.source()) || unsteady.MatchString(p.source())
}

func (p Plant) source() string { return plain(cmp.Or(p.Fuel, p.Name)) }

func plain(text string) string { return strings.ToLower(strings.ReplaceAll(text, "_", " ")) }

const (
	// SteadyShare is the availability above which a plant that has no other limit counts as steady.
	SteadyShare = 0.7

	// MostCO2 is more than any plant emits, in tonnes a MWh. Lignite emits about 1.2.
	MostCO2 = 3
)
