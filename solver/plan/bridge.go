package plan

import "github.com/capplan/capplan/solver/schema"

// Bridge splits the difference between two plans' costs among its causes.
// Their amounts and the Remainder add up to that difference.
type Bridge struct {
	Causes []Cause

	// Remainder is the part that no input explains: it comes from a plan that
	// costs more than the best one for its own case.
	Remainder float64

	// Proven is false if any mixture was left unproven. Each cause's Margin
	// then says how far off its amount may be.
	Proven bool

	// TwoOrders is true if the causes were too many to try every order of them. Each
	// amount is then the mean over one order and its reverse.
	TwoOrders bool
}

// Cause is one group of changed inputs, or several that could not be told apart.
type Cause struct {
	Groups []Group
	Amount float64
	Margin float64  // the exact amount is within this of Amount
	Merged Obstacle // why there are several groups

	// The exact amount lies from Low to High, which says more than Margin does.
	Low, High float64
}

// IsTooClose reports whether the gaps leave it open if the cause adds or saves.
func (c Cause) IsTooClose() bool { return c.Low < c.High && c.Low <= 0 && c.High >= 0 }

// Obstacle says why a mixture of two cases has no cost.
type Obstacle string

// The obstacles, from the most basic.
const (
	Unmixable         Obstacle = "cannot be mixed" // the bands, plants or fuels do not fit together
	MixtureInfeasible Obstacle = "infeasible"
	MixtureUnsolved   Obstacle = "time limit" // no plan was found in time
)

// Group is a set of inputs that a bridge changes together.
type Group = schema.Group

// The groups. A plant or a band that only one case has belongs whole to the fleet
// or to demand, with its fuel price and its limits.
const (
	GroupDemand     Group = "demand" // the bands, their hours and their scenarios
	GroupFuelPrices Group = "fuel prices"
	GroupFleet      Group = "fleet" // the plants, apart from fuel prices and limits
	GroupCandidates Group = "candidates"
	GroupLimits     Group = "limits" // on fuel, energy, CO2 and the chance of building
	GroupCO2Price   Group = "CO2 price"
)
