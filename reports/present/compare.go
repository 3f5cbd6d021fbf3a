package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// Compared is one run of a Comparison, with the case it solved.
type Compared struct {
	Case *plan.Case // nil for an expansion case
	Run  *plan.Run  // its ID is zero if it was not stored

	Expansion *Expansion // nil for a one-year case
}

// Currency returns the currency that the case names, which may be blank.
func (c Compared) Currency() string {
	if c.Expansion != nil {
		return c.Expansion.Case.Currency
	}
	return c.Case.Currency
}

// CostUnit names the unit of the run's expected cost: "USD a year" or "USD in present value".
func (c Compared) CostUnit() string { return strings.TrimSpace(c.Currency() + " " + c.CostBasis()) }

// CostBasis says what an expected cost covers, in words that follow an amount.
func (c Compared) CostBasis() string {
	if c.Expansion != nil {
		return "in present value"
	}
	return "a year"
}

// IsUnproven reports whether the run falls short of a plan proven to its model's usual gap.
func (c Compared) IsUnproven() bool {
	if c.Expansion != nil {
		return c.Run.Status != plan.Optimal || c.Run.Gap.Value > expansion.DefaultGap
	}
	return Doubtful(&c.Run.Result)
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
	case c.IsUnproven():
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

// Comparison is two or more runs of one model and currency, side by side. What it
// explains is the step from the first to the last.
type Comparison struct {
	Runs   []Compared
	Inputs Difference
	Bridge *plan.Bridge // nil if the first run or the last has no plan

	// These come with the Bridge of expansion runs. See expansion.Comparison.
	Moves    []expansion.Move
	Realized []string
}

// IsExpansion reports whether the runs are of expansion cases.
func (c *Comparison) IsExpansion() bool { return c.First().Expansion != nil }

// First returns the run that the others are measured against.
func (c *Comparison) First() Compared { return c.Runs[0] }

// Last returns the run that the bridge leads to.
func (c *Comparison) Last() Compared { return c.Runs[len(c.Runs)-1] }

// Currency returns the currency that the cases name, which may be blank.
func (c *Comparison) Currency() (currency string) {
	for _, run := range c.Runs {
		currency = cmp.Or(currency, run.Currency())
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
	if headline := c.expansionHeadline(); headline != "" {
		return headline
	}
	from, to := first.Run.ExpectedCost.Value, last.Run.ExpectedCost.Value
	change := Step(from, to)
	if change == 0 {
		return fmt.Sprintf("%s costs the same as %s: %s %s.", last.Label(), first.Label(), RoundMoney(to, c.Currency()), last.CostBasis())
	}
	word, share := "more", ""
	if change < 0 {
		word = "less"
	}
	if from > 0 {
		share = " (" + Growth(change/from) + ")"
	}
	amount := RoundMoney(math.Abs(change), c.Currency())
	if c.IsExpansion() {
		return fmt.Sprintf("%s costs %s %s than %s in present value%s.", last.Label(), amount, word, first.Label(), share)
	}
	return fmt.Sprintf("%s costs %s a year %s than %s%s.", last.Label(), amount, word, first.Label(), share)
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
		if run.IsUnproven() {
			cautions = append(cautions, fmt.Sprintf("%s: %s. %s", run.Label(), Standing(&run.Run.Result), run.proof()))
		}
		if run.Currency() == "" && c.Currency() != "" {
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

// proof says what is not known about a run whose search fell short.
func (c Compared) proof() string {
	switch {
	case c.Expansion == nil:
		return Proof(c.Case, &c.Run.Result)
	case c.Run.Status.HasPlan() && c.Run.Gap.Set:
		return fmt.Sprintf("Another plan may be up to %s cheaper.", Gap(c.Run.Gap.Value))
	default:
		return "Its own report says why."
	}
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
