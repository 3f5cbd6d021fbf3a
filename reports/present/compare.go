package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Compared is one run of a Comparison, with the case it solved.
type Compared struct {
	Case *plan.Case
	Run  *plan.Run // its ID is zero if it was not stored
}

// Label names the run in a heading or a sentence: "fleet@2 (run 7)". A what-if
// that was not stored has its name alone.
func (c Compared) Label() string {
	if c.Run.ID == 0 {
		return VersionName(c.Run.Input)
	}
	return fmt.Sprintf("%s (run %d)", VersionName(c.Run.Input), c.Run.ID)
}

// Heading names the run briefly, and marks one that is unproven: "Run 7".
func (c Compared) Heading() string {
	heading := fmt.Sprintf("Run %d", c.Run.ID)
	if c.Run.ID == 0 {
		heading = c.Label()
	}
	switch {
	case !c.Run.Status.HasPlan():
		return heading + " (no plan)"
	case Doubtful(&c.Run.Result):
		return heading + " (unproven)"
	default:
		return heading
	}
}

// VersionName names a version as commands take it: "fleet@2".
func VersionName(v plan.Version) string {
	if v.Number == 0 {
		return v.Case
	}
	return fmt.Sprintf("%s@%d", v.Case, v.Number)
}

// Comparison is two or more runs in one currency, side by side. What it explains
// is the step from the first to the last.
type Comparison struct {
	Runs   []Compared
	Inputs Difference
	Bridge *plan.Bridge // nil if the first run or the last has no plan
}

// First returns the run that the others are measured against.
func (c *Comparison) First() Compared { return c.Runs[0] }

// Last returns the run that the bridge leads to.
func (c *Comparison) Last() Compared { return c.Runs[len(c.Runs)-1] }

// Currency returns the currency that the cases name, which may be blank.
func (c *Comparison) Currency() (currency string) {
	for _, run := range c.Runs {
		currency = cmp.Or(currency, run.Case.Currency)
	}
	return currency
}

// Headline says how the cost moved from the first run to the last.
func (c *Comparison) Headline() string {
	first, last := c.First(), c.Last()
	for _, end := range []Compared{last, first} {
		if !end.Run.Status.HasPlan() {
			return fmt.Sprintf("The costs cannot be compared, because %s has no plan.", end.Label())
		}
	}
	from, to := first.Run.ExpectedCost.Value, last.Run.ExpectedCost.Value
	change := Step(from, to)
	if change == 0 {
		return fmt.Sprintf("%s costs the same as %s: %s a year.", last.Label(), first.Label(), RoundMoney(to, c.Currency()))
	}
	word, share := "more", ""
	if change < 0 {
		word = "less"
	}
	if from > 0 {
		share = " (" + Growth(change/from) + ")"
	}
	return fmt.Sprintf("%s costs %s a year %s than %s%s.", last.Label(), RoundMoney(math.Abs(change), c.Currency()), word, first.Label(), share)
}

// Step returns to − from, or zero where that is only the noise of arithmetic.
func Step(from, to float64) float64 {
	if math.Abs(to-from) <= 1e-12*max(math.Abs(from), math.Abs(to)) {
		return 0
	}
	return to - from
}

// Cautions lists what a reader must know before relying on the figures.
func (c *Comparison) Cautions() (cautions []string) {
	for _, run := range c.Runs {
		if result := &run.Run.Result; Doubtful(result) {
			cautions = append(cautions, fmt.Sprintf("%s: %s. %s", run.Label(), Standing(result), Proof(run.Case, result)))
		}
		if run.Case.Currency == "" && c.Currency() != "" {
			cautions = append(cautions, fmt.Sprintf("%s names no currency, and is taken to be in %s.", run.Label(), c.Currency()))
		}
	}
	if c.Bridge != nil && !c.Bridge.Proven {
		margin := slices.MaxFunc(c.Bridge.Causes, func(a, b plan.Cause) int { return cmp.Compare(a.Margin, b.Margin) }).Margin
		cautions = append(cautions, fmt.Sprintf("The bridge is not proven, because its solves ran out of time. Each amount in it may be off by up to %s.",
			RoundMoney(margin, c.Currency())))
	}
	return cautions
}

// Doubtful reports whether a result falls short of a plan proven to the usual gap.
func Doubtful(r *plan.Result) bool { return r.Status != plan.Optimal || r.Gap.Value > plan.DefaultGap }

// Standing is like Status, but gives the gap of a proof that is looser than usual.
func Standing(r *plan.Result) string {
	if r.Status == plan.Optimal && Doubtful(r) {
		return "Proven to within " + Gap(r.Gap.Value)
	}
	return Status(r)
}

// UnprovenRemainder is the Cause of the BridgeStep that no input explains.
const UnprovenRemainder = "unproven remainder"

// BridgeStep is one line of a cost bridge.
type BridgeStep struct {
	Cause  string       `json:"cause"`
	Amount float64      `json:"amount"`
	Margin float64      `json:"margin"` // the exact amount is within this of Amount
	Groups []plan.Group `json:"groups"`
	Note   string       `json:"note"` // why groups were merged, or what the remainder is
}

// Title returns the cause as it starts a line.
func (s BridgeStep) Title() string { return words.Capitalize(s.Cause) }

var mergeReasons = map[plan.Obstacle]string{
	plan.Unmixable:         "they cannot be mixed: the two cases differ in their bands, plants or fuels",
	plan.MixtureInfeasible: "no plan can meet the limits if only some of them change",
	plan.MixtureUnsolved:   "no plan was found in time with only some of them changed",
}

// Steps returns the lines of the bridge, which add up to the last cost less the
// first. The list is empty, but not nil, when there is nothing to explain.
func (c *Comparison) Steps() []BridgeStep {
	steps := []BridgeStep{}
	if c.Bridge == nil {
		return steps
	}
	for _, cause := range c.Bridge.Causes {
		var names []string
		for _, group := range cause.Groups {
			names = append(names, string(group))
		}
		step := BridgeStep{Cause: words.List(names), Amount: cause.Amount, Margin: cause.Margin, Groups: cause.Groups}
		if cause.Merged != "" {
			step.Note = fmt.Sprintf("%s count as one cause, because %s.", step.Title(), mergeReasons[cause.Merged])
		}
		steps = append(steps, step)
	}
	if c.Bridge.Remainder != 0 {
		steps = append(steps, BridgeStep{Cause: UnprovenRemainder, Amount: c.Bridge.Remainder, Groups: []plan.Group{},
			Note: "No input explains the unproven remainder: one of the two plans costs more than the best plan for its case."})
	}
	return steps
}

// BridgeMethod says how a bridge with several causes is to be read.
const BridgeMethod = "Each amount is what that change adds to the cost of the best plan, averaged over every order in which the changes could be made."

// BridgeNotes returns the small print under the bridge.
func (c *Comparison) BridgeNotes() (notes []string) {
	if c.Bridge != nil && len(c.Bridge.Causes) > 1 {
		notes = append(notes, BridgeMethod)
	}
	for _, step := range c.Steps() {
		if step.Note != "" {
			notes = append(notes, step.Note)
		}
	}
	return notes
}
