package expansion

import "github.com/capplan/capplan/solver/plan"

// ExactGap is the largest gap at which a plan counts as exactly optimal.
const ExactGap = plan.DefaultGap

// Result is what solving a case produced. Without a plan, the costs are blank and
// the plan, Futures and Years are empty.
type Result struct {
	// Status is plan.Optimal when the gap is within the one asked for. IsExact
	// tells whether the proof is complete.
	Status       plan.Status   `json:"status"`
	ExpectedCost plan.Optional `json:"expected_cost"` // the present value
	LowerBound   plan.Optional `json:"lower_bound"`   // no plan costs less
	RootBound    plan.Optional `json:"root_bound"`    // the bound when units need not be whole
	Gap          plan.Optional `json:"gap"`           // (ExpectedCost − LowerBound) / ExpectedCost

	plan.Search
	Plan

	Futures   []FutureCost `json:"futures"` // parallel to Case.AllFutures
	Years     []Year       `json:"years"`   // by future and then year
	Conflicts []Conflict   `json:"conflicts"`

	// The logs hold the first rows of the search, up to the cap.
	NodeLog []Node `json:"-"`
	CutLog  []Cut  `json:"-"`
}

// IsExact reports whether the plan is proven to be the cheapest there is.
func (r *Result) IsExact() bool { return r.Status == plan.Optimal && r.Gap.Or(1) <= ExactGap }

// Plan is a set of decisions. Each future lists every decision that it shares.
type Plan struct {
	Orders      []Order      `json:"orders"`      // by future, year and candidate
	Retirements []Retirement `json:"retirements"` // by future, year and plant
}

// Order is new plant that is ordered in one year of one future.
type Order struct {
	Future    string  `json:"future"`
	Year      int     `json:"year"`
	Candidate string  `json:"candidate"`
	Units     int     `json:"units"` // zero for a candidate of any size
	MW        float64 `json:"mw"`
	InService int     `json:"in_service"` // the first year
}

// Retirement is a closure that the plan chose. The plant is gone from Year on.
type Retirement struct {
	Future string `json:"future"`
	Year   int    `json:"year"`
	Plant  string `json:"plant"`
}

// FutureCost is the present value of the plan if one future comes about.
type FutureCost struct {
	Future      string  `json:"future"`
	Probability float64 `json:"probability"`
	Cost        float64 `json:"cost"`
}

// Year is how the plan fares in one year of one future. Figures of operation are
// means over the weathers, and no money is discounted.
type Year struct {
	Future string `json:"future"`
	Year   int    `json:"year"`

	PeakMW      float64       `json:"peak_mw"`
	EnergyMWh   float64       `json:"energy_mwh"`    // the demand
	RequiredMW  plan.Optional `json:"required_mw"`   // the peak and its reserve margin
	FleetFirmMW float64       `json:"fleet_firm_mw"` // if nothing were ordered or closed
	FirmMW      float64       `json:"firm_mw"`

	Cost           float64 `json:"cost"` // the total of Costs
	Costs          Costs   `json:"costs"`
	CapitalOrdered float64 `json:"capital_ordered"` // the overnight cost of this year's orders

	CO2          float64       `json:"co2_t"`
	CO2Cap       plan.Optional `json:"co2_cap_t"`
	UnservedMWh  float64       `json:"unserved_mwh"`
	CurtailedMWh float64       `json:"curtailed_mwh"` // what plants with a profile could have given besides

	LOLEHours float64 `json:"lole_hours"`
	EUEMWh    float64 `json:"eue_mwh"`

	// FurtherFirmMW is the perfectly reliable capacity that would bring LOLEHours
	// down to the case's target. It is zero when the target is met or blank.
	FurtherFirmMW float64 `json:"further_firm_mw"`

	Mix []Supply `json:"mix"`
}

// Costs splits a year's cost into parts that add up to it.
type Costs struct {
	Capital   float64 `json:"capital"` // the annuities of new plant
	Fixed     float64 `json:"fixed"`   // from fom_per_mw
	Fuel      float64 `json:"fuel"`
	VOM       float64 `json:"vom"`
	CO2       float64 `json:"co2"`
	TakeOrPay float64 `json:"take_or_pay"` // for fuel that is left unburnt
	Unserved  float64 `json:"unserved"`
}

// Total returns the sum of the parts.
func (c Costs) Total() float64 {
	return c.Capital + c.Fixed + c.Fuel + c.VOM + c.CO2 + c.TakeOrPay + c.Unserved
}

// Supply is the capacity and output of one candidate, or of all the existing
// plants of one resource.
type Supply struct {
	Resource  string  `json:"resource"`  // see Technology.Resource
	Candidate string  `json:"candidate"` // blank for existing plants
	MW        float64 `json:"mw"`
	FirmMW    float64 `json:"firm_mw"`
	MWh       float64 `json:"mwh"` // for storage, what it discharges
}

// StorageResource is the resource of all storage.
const StorageResource = "Storage"

// Resource returns the heading under which reports count a plant: StorageResource,
// or else its fuel, its profile or the fallback, whichever is first given.
func (t *Technology) Resource(fallback string) string {
	switch {
	case t.IsStorage():
		return StorageResource
	case t.Fuel != "":
		return t.Fuel
	case t.Profile != "":
		return t.Profile
	}
	return fallback
}

// Conflict is a reason why a case has no plan.
type Conflict struct {
	Future    string   `json:"future"` // blank: every future
	Year      int      `json:"year"`
	MissingMW float64  `json:"missing_mw"`
	Message   string   `json:"message"` // a sentence that gives all of the above
	Causes    []string `json:"causes"`  // a sentence for each candidate that cannot help
}

// Node is one subproblem of the search. It narrows its parent by holding the units
// of Subject that are in service in a year of a future to the range From to To.
type Node struct {
	ID      int           `json:"node"`   // 1 is the root
	Parent  int           `json:"parent"` // 0 at the root
	Depth   int           `json:"depth"`
	Future  string        `json:"future"`  // blank at the root
	Year    int           `json:"year"`    // zero at the root
	Subject string        `json:"subject"` // a candidate or a plant; blank at the root
	From    plan.Optional `json:"from_units"`
	To      plan.Optional `json:"to_units"` // blank: no upper end

	Bound     plan.Optional `json:"bound"`     // of this subproblem; blank when infeasible
	Incumbent plan.Optional `json:"incumbent"` // the best cost known after this node
	Pivots    int           `json:"pivots"`
	Outcome   plan.Outcome  `json:"outcome"`

	// LowerBound is the bound of the whole search after this node, and Seconds
	// the time since the solve began.
	LowerBound plan.Optional `json:"lower_bound"`
	Seconds    float64       `json:"seconds"`
}

// The kinds of cut, besides plan.OptimalityCut, which bounds a year's cost of
// operation. More may be added.
const (
	RoundingCut plan.CutKind = "rounding" // follows from the reserve and from units being whole
	GomoryCut   plan.CutKind = "gomory"   // follows from a row of the simplex tableau
)

// Cut is an inequality that the search added to its linear program.
type Cut struct {
	Node      int          `json:"node"`
	Kind      plan.CutKind `json:"kind"`
	Future    string       `json:"future"` // the first of those that it concerns
	Year      int          `json:"year"`
	Violation float64      `json:"violation"` // by how much it cut off the solution: money, or else units
}

// Week is the dispatch of the hardest stretch of a year, row by row: up to 168
// rows of Hours around the one with the least capacity to spare.
type Week struct {
	Weather    string
	FirstRow   int       // within that weather, from 0
	Hours      []float64 // the length of each row, as Hours gives it
	DemandMW   []float64
	Resources  []string    // in merit order, storage last
	OutputMW   [][]float64 // by resource and then row
	ChargeMW   []float64   // what storage takes, on top of the demand
	UnservedMW []float64
}
