package expansion

import (
	"encoding/json"

	"github.com/capplan/capplan/solver/plan"
)

// Assessment is the defence of a plan: what each of its near-term decisions is worth,
// what else comes close, and what is lost by not knowing the future. All money is
// present value, and no difference is negative, as each is taken from an optimum.
type Assessment struct {
	NearTermEnd  int     `json:"near_term_end"` // see Case.NearTermEnd
	ExpectedCost float64 `json:"expected_cost"` // of the plan that was assessed

	// Optimum is the least expected cost. Its Value is below ExpectedCost if the
	// assessment came on a cheaper plan, and BestNearTerm is then that plan's near term.
	// Added and Dropped are how it differs, as in an Alternative.
	Optimum      Interval   `json:"optimum"`
	BestNearTerm []Decision `json:"best_near_term"`
	Added        []Decision `json:"added"`
	Dropped      []Decision `json:"dropped"`

	Decisions []DecisionValue `json:"decisions"` // the plan's near term

	// Alternatives are the clearly different near-term plans within AlternativeMargin
	// of the optimum, cheapest first.
	Alternatives []Alternative `json:"alternatives"`

	// Futures and Regret are the columns and the rows of the regret matrix. The first
	// row is the plan's own. A case with one future has neither, nor the figures below.
	Futures []Foresight `json:"futures"`
	Regret  []Strategy  `json:"regret"`

	// WaitAndSee is the expected cost if the future were known from the start, and
	// EVPI what that would save.
	WaitAndSee Finding `json:"wait_and_see_cost"`
	EVPI       Finding `json:"evpi"`

	// MeanPlan is the expected cost of the near-term decisions that are best for the
	// mean of the futures, and VSS what planning for their spread saves on that.
	MeanPlan Finding `json:"mean_plan_cost"`
	VSS      Finding `json:"vss"`

	Solves  int     `json:"solves"`
	Seconds float64 `json:"seconds"`

	// IsComplete is false if an interruption or the time limit left a solve undone.
	IsComplete bool `json:"complete"`
}

// AlternativeMargin is the share of the optimum by which an alternative may exceed it.
const AlternativeMargin = 0.01

// Finding is the answer to a question that may have none. The zero value is one
// that was not worked out.
type Finding struct {
	Status FindingStatus `json:"status"`
	Interval
}

// MarshalJSON writes null for the figures of a finding that has none.
func (f Finding) MarshalJSON() ([]byte, error) {
	figure := func(v float64) plan.Optional { return plan.Optional{Value: v, Set: f.Status == Found} }
	return json.Marshal(map[string]any{"status": f.Status, "value": figure(f.Value), "low": figure(f.Low), "high": figure(f.High)})
}

// FindingStatus says whether a Finding has a figure.
type FindingStatus string

// The statuses.
const (
	NotWorkedOut FindingStatus = ""
	Found        FindingStatus = "found"
	Fails        FindingStatus = "fails" // no plan meets the reserve and the limits on building
)

// DecisionValue says what one near-term decision is worth: how much the expected cost
// rises if it is put off by a year, or done without, and all else is planned afresh.
type DecisionValue struct {
	Decision
	Later   Alternative `json:"later"`
	Without Alternative `json:"without"`
}

// Alternative is the best plan found under some restriction.
type Alternative struct {
	Extra    Finding    `json:"extra_cost"` // above the optimum
	NearTerm []Decision `json:"near_term"`

	// Added and Dropped are how NearTerm differs from the plan that was assessed.
	// An order of another size is in both.
	Added   []Decision `json:"added"`
	Dropped []Decision `json:"dropped"`
}

// Foresight compares the plan's cost in a future with the least that it could be.
type Foresight struct {
	FutureCost
	Best Finding `json:"wait_and_see_cost"` // if that future were certain
}

// Strategy is a row of the regret matrix: one set of near-term decisions, after
// which the plan adapts to each future as it becomes known.
type Strategy struct {
	// These say whose decisions they are. Several may apply to one row.
	IsAssessed bool     `json:"assessed"`
	IsForMean  bool     `json:"for_mean"`
	ForFutures []string `json:"for_futures"`

	NearTerm []Decision `json:"near_term"`

	// Regrets are its Costs less the best for each future. Both are parallel to
	// Assessment.Futures. If it fails in any future, so do the three figures below.
	Costs   []Finding `json:"costs"`
	Regrets []Finding `json:"regrets"`

	ExpectedCost   Finding `json:"expected_cost"`
	ExpectedRegret Finding `json:"expected_regret"`
	WorstRegret    Finding `json:"worst_regret"` // of the futures that have a probability
}

// Hindsight is what comes of keeping an old plan's near-term decisions in a newer
// case, and planning the rest afresh.
type Hindsight struct {
	// Held are the old decisions, as the newer case spells and sizes them. Nothing else
	// is ordered or closed up to the year HeldUntil.
	Held      []Decision `json:"held"`
	HeldUntil int        `json:"held_until"`

	// Past are those that the newer case leaves no room to take: they fall before its
	// first year, or close a plant that it does not run. Its Plants should reflect them.
	Past []Decision `json:"past"`

	// Obstacles are sentences that say why the newer case does not allow the
	// decisions. With any, PlanCost and Regret fail.
	Obstacles []string `json:"obstacles"`

	PlanCost     Finding    `json:"plan_cost"`
	BestCost     Finding    `json:"best_cost"` // the newer case's optimum
	Regret       Finding    `json:"regret"`
	BestNearTerm []Decision `json:"best_near_term"`
}
