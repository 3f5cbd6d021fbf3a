// Package expansion plans which whole units to order, and when, over many years
// and a tree of futures, and proves how close to the cheapest its plan is.
//
// Power is in MW, energy in MWh, CO2 in tonnes and money in the case's currency,
// in real terms. Years are calendar years, and a year of zero is a blank.
package expansion

import "github.com/capplan/capplan/solver/plan"

// DefaultStorageEfficiency is the round-trip efficiency of a case that gives none.
const DefaultStorageEfficiency = 0.85

// Case is one expansion problem. It mirrors the workbook, sheet for sheet.
type Case struct {
	Name        string
	Description string
	Currency    string

	FirstYear, LastYear int           // the horizon, both included
	DiscountRate        float64       // real, a year
	UnservedCost        float64       // a MWh
	ReserveMargin       plan.Optional // blank: no reserve is required
	CO2Price            float64       // a tonne
	CO2Cap              plan.Optional // tonnes a year, from old and new plant
	StorageEfficiency   plan.Optional // round trip
	LOLETargetHours     plan.Optional // reported against, but not enforced

	Plants     []Plant
	Candidates []Candidate
	Fuels      []plan.Fuel
	Futures    []Future // empty: one future, which is certain
	Outlook    []Trend
	Hours      Hours
	Orders     []OrderLimit
}

// Technology holds the columns that plants and candidates share.
type Technology struct {
	Fuel         string
	Availability plan.Optional // 1 when blank
	HeatRate     plan.Optional // fuel per MWh
	FuelPrice    plan.Optional
	VOMPerMWh    float64
	CO2PerFuel   float64
	FOMPerMW     float64       // a year
	Profile      string        // a profile of Hours; blank: none
	StorageHours plan.Optional // blank: it is not storage
	FirmShare    plan.Optional // the availability when blank
}

// Plant is a unit that exists or is already committed.
type Plant struct {
	Name       string
	CapacityMW float64
	Technology
	AnnualFuelLimit   plan.Optional
	AnnualEnergyLimit plan.Optional // MWh

	FirstYear, LastYear int // in service, both included
	RetireFrom          int // the plan may close it in this year or a later one
}

// Candidate is a kind of new plant that the plan may order.
type Candidate struct {
	Name             string
	CapitalCostPerMW float64 // overnight
	LifeYears        int
	Technology
	UnitMW     plan.Optional // blank: any size
	LeadYears  int
	FirstYear  int           // the earliest in service
	MaxMWAYear plan.Optional // ordered
	MaxMW      plan.Optional // in service
}

// Future is one way in which the years may unfold.
type Future struct {
	Name        string
	Probability float64
	SplitsFrom  string // an earlier future; blank: the first
	KnownIn     int    // the first year in which it can be told from that one
}

// Trend is one row of the Outlook: how a quantity moves over the years.
type Trend struct {
	Future   string // blank: every future
	Quantity Quantity
	Of       string   // the fuel or candidate, where the quantity has one
	Figures  []Figure // by ascending year
}

// Figure is a trend's value in one year.
type Figure struct {
	Year    int
	Value   float64
	Weather string // in place of Value, for QuantityWeather
}

// Quantity names what a Trend describes.
type Quantity string

// The quantities.
const (
	QuantityPeakMW        Quantity = "peak_mw"
	QuantityEnergyGWh     Quantity = "energy_gwh"
	QuantityWeather       Quantity = "weather"
	QuantityFuelPrice     Quantity = "fuel_price"     // of a fuel
	QuantityAnnualLimit   Quantity = "annual_limit"   // of a fuel
	QuantityAnnualMinimum Quantity = "annual_minimum" // of a fuel
	QuantityCO2Price      Quantity = "co2_price"
	QuantityCO2Cap        Quantity = "co2_cap_t"
	QuantityReserveMargin Quantity = "reserve_margin"
	QuantityCapitalCost   Quantity = "capital_cost_per_mw" // of a candidate, by the year it enters service
	QuantityCapitalLimit  Quantity = "capital_limit"
)

// Hours holds the Hours sheet by column. The rows of one weather are one year,
// in order. Copies of a case may share these slices, so replace them rather than
// write to them.
type Hours struct {
	Load     []float64
	Weather  []string  // nil: all rows are one weather, which has no name
	Duration []float64 // the column "hours"; nil: 1 in every row
	Profiles []Profile
}

// Profile is the share of its capacity that a plant can give in each row of Hours.
type Profile struct {
	Name   string
	Values []float64
}

// OrderLimit bounds one year's order of a candidate, in every future.
type OrderLimit struct {
	Candidate    string
	Year         int
	MinMW, MaxMW plan.Optional
}

// IsStorage reports whether the plant stores energy rather than generates it.
func (t *Technology) IsStorage() bool { return t.StorageHours.Set }

// FirmPerMW returns how much one MW counts towards the reserve.
func (t *Technology) FirmPerMW() float64 { return t.FirmShare.Or(t.Availability.Or(1)) }

// InService reports whether the plant runs in a year, unless the plan closes it.
func (p *Plant) InService(year int) bool {
	return year >= p.FirstYear && (p.LastYear == 0 || year <= p.LastYear)
}

// Years returns the length of the horizon.
func (c *Case) Years() int { return c.LastYear - c.FirstYear + 1 }

// CanOrder reports whether an order of the candidate may be placed in a year: it
// must arrive within the horizon, and not before the candidate's first year.
func (c *Case) CanOrder(k *Candidate, year int) bool {
	arrival := year + k.LeadYears
	return year >= c.FirstYear && arrival <= c.LastYear && arrival >= k.FirstYear
}
