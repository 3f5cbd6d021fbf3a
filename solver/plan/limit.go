package plan

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/words"
)

// LimitKind is the workbook column or setting that a limit comes from.
type LimitKind string

// The kinds of limit.
const (
	CapacityLimit         LimitKind = "capacity_mw" // after availability
	HourlyFuelLimit       LimitKind = "hourly_fuel_limit"
	AnnualFuelLimit       LimitKind = "annual_fuel_limit"
	AnnualEnergyLimit     LimitKind = "annual_energy_limit_mwh"
	FuelLimit             LimitKind = "annual_limit"
	FuelMinimum           LimitKind = "annual_minimum"
	FleetCO2Limit         LimitKind = "fleet_co2_cap_t"
	BuildProbabilityLimit LimitKind = "max_build_probability"
)

// Unit returns the unit of a limit of this kind, in words.
func (k LimitKind) Unit() string {
	switch k {
	case CapacityLimit:
		return "MW"
	case HourlyFuelLimit:
		return "fuel units an hour"
	case AnnualEnergyLimit:
		return "MWh a year"
	case FleetCO2Limit:
		return "t a year"
	case BuildProbabilityLimit:
		return "probability"
	default:
		return "fuel units a year"
	}
}

// Limit identifies one limit of a case.
type Limit struct {
	Kind    LimitKind `json:"kind"`
	Subject string    `json:"subject"` // the plant, fuel or band; blank for the CO2 cap
	Bound   float64   `json:"limit"`
}

// String names the limit in the workbook's words.
func (l Limit) String() string {
	switch l.Kind {
	case FleetCO2Limit:
		return fmt.Sprintf("%s on sheet Case", l.Kind)
	case FuelLimit, FuelMinimum:
		return fmt.Sprintf("%s of %q on sheet Fuels", l.Kind, l.Subject)
	case BuildProbabilityLimit:
		return fmt.Sprintf("%s of %q on sheet Bands", l.Kind, l.Subject)
	default:
		return fmt.Sprintf("%s of %q on sheet Plants", l.Kind, l.Subject)
	}
}

// LimitUse is how much of a limit a plan takes up.
type LimitUse struct {
	Limit
	Used    float64 `json:"used"`
	Binding bool    `json:"binding"`

	// Value is the yearly saving from relaxing the limit by one of its units,
	// with the build decisions held fixed. It is zero for max_build_probability,
	// which limits those very decisions: only a what-if can price that.
	Value float64 `json:"value"`
}

// Conflict is one of a set of limits that cannot all be met. Its Bound is the
// number as typed in the workbook, so capacity is before availability.
type Conflict struct {
	Limit

	// RelaxTo is the limit's new value in the least change that makes the case
	// feasible. It is blank for a limit that takes part in the conflict but can
	// stay as it is once the others are relaxed.
	RelaxTo Optional `json:"relax_to"`
}

// String says what the limit is and what to change it to.
func (c Conflict) String() string {
	is := fmt.Sprintf("%s is %s", c.Limit, words.Typed(c.Bound))
	if !c.RelaxTo.Set {
		return is
	}
	verb := "raise"
	if c.RelaxTo.Value < c.Bound {
		verb = "lower"
	}
	return fmt.Sprintf("%s: %s it by %s, to %s", is, verb, words.Typed(math.Abs(c.RelaxTo.Value-c.Bound)), words.Typed(c.RelaxTo.Value))
}
