package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// History is the versions of one case in order of date, and of number within a day.
type History struct {
	Case   string
	Rounds []Round
}

// Round is one version of a History.
type Round struct {
	Version plan.Version
	Case    *plan.Case // nil for an expansion case
	Run     *plan.Run  // its newest; nil if it has not been solved

	Expansion *Expansion // nil for a one-year case

	// Inputs is how it differs from the round before. It is nil for the first.
	Inputs *Difference

	// Base and Edits are set for a variant.
	Base  plan.Version
	Edits []string
}

// Compared returns the round's case with its run.
func (r Round) Compared() Compared { return Compared{r.Case, r.Run, r.Expansion} }

func (r Round) hasCurrencyOf(other Round) bool {
	return words.Fold(r.Compared().Currency()) == words.Fold(other.Compared().Currency())
}

// Planned reports whether the round has a plan, and so a cost.
func (r Round) Planned() bool { return r.Run != nil && r.Run.Status.HasPlan() }

// Cost returns the round's expected cost, if it has one.
func (r Round) Cost() plan.Optional {
	if !r.Planned() {
		return plan.Optional{}
	}
	return r.Run.ExpectedCost
}

// Status says how much is known about the round's plan.
func (r Round) Status() string {
	if r.Run == nil {
		return "Not solved"
	}
	return Standing(&r.Run.Result)
}

// Changes returns the main changes to the inputs, on one line.
func (r Round) Changes() string {
	switch {
	case r.Inputs != nil:
		return r.Inputs.Brief()
	case r.Expansion != nil:
		return "Starts as a plan for " + ExpansionSize(r.Expansion.Case)
	default:
		return "Starts with " + Size(r.Case)
	}
}

// Origin says what a variant was made from. It is blank for any other round.
func (r Round) Origin() string {
	if r.Base.Number == 0 {
		return ""
	}
	return fmt.Sprintf("Made from %s with %s", VersionName(r.Base), strings.Join(r.Edits, "; "))
}

// Decision says in a line what the plan builds. Without a plan, it is the Status.
func (r Round) Decision() string {
	if !r.Planned() {
		return r.Status()
	}
	if r.Expansion != nil {
		return r.Expansion.nearTermWords()
	}
	result := &r.Run.Result
	if result.BuildProbability == 0 {
		return "Build nothing"
	}
	shares := list.Map(usedCandidates(r.Case, result), func(u NewPlant) string { return MW(u.MW) + " of " + u.Candidate })
	return fmt.Sprintf("%s chance of building; on average %s", Percent(BuildChance(r.Case, result)), words.Few(shares, mostNamed, "other candidate"))
}

// CostChange returns by how much a round costs more than the one before. It is
// blank unless both have a plan, in the same currency and for the same years.
func (h *History) CostChange(round int) plan.Optional {
	if round == 0 {
		return plan.Optional{}
	}
	before, now := h.Rounds[round-1], h.Rounds[round]
	if !before.Planned() || !now.Planned() || !now.hasCurrencyOf(before) || caveat(before, now) == otherYears {
		return plan.Optional{}
	}
	return plan.Some(Step(before.Cost().Value, now.Cost().Value))
}

// The reasons why the change from one present value to another cannot be taken as it stands.
const (
	otherYears = "The horizon moved"
	tooClose   = "Too close to call"
)

// CostCaveat says why a round's cost cannot be said to be above or below that of the
// round before, though both have a plan. It is blank if it can.
func (h *History) CostCaveat(round int) string {
	if round == 0 || !h.Rounds[round-1].Planned() || !h.Rounds[round].Planned() {
		return ""
	}
	return caveat(h.Rounds[round-1], h.Rounds[round])
}

func caveat(before, now Round) string {
	switch {
	case now.Expansion == nil || !now.hasCurrencyOf(before):
		return ""
	case before.Expansion.Horizon() != now.Expansion.Horizon():
		return otherYears
	case now.Expansion.Result.Optimum().Minus(before.Expansion.Result.Optimum()).IsTooClose():
		return tooClose
	default:
		return ""
	}
}

// SameCurrency reports whether two cases name one currency, or both name none.
func SameCurrency(a, b *plan.Case) bool {
	return words.Fold(a.Currency) == words.Fold(b.Currency)
}

// Trend returns the rounds whose costs can go on one chart: those that have a
// plan, in the currency of the last that does.
func (h *History) Trend() []Round {
	planned := list.Where(h.Rounds, Round.Planned)
	if len(planned) == 0 {
		return nil
	}
	return list.Where(planned, planned[len(planned)-1].hasCurrencyOf)
}

// Headline says how the cost has moved over the Trend.
func (h *History) Headline() string {
	trend := h.Trend()
	if len(trend) == 0 {
		return "No version has a plan yet."
	}
	first, last := trend[0], trend[len(trend)-1]
	dated := func(r Round) string {
		covered := "a year"
		if r.Expansion != nil {
			covered = "for " + r.Expansion.Horizon()
		}
		return fmt.Sprintf("%s %s in version %d (%s)", RoundMoney(r.Cost().Value, r.Compared().Currency()), covered, r.Version.Number, r.Version.Date())
	}
	subject := "The expected cost"
	if last.Expansion != nil {
		subject = "The present value"
	}
	change := Step(first.Cost().Value, last.Cost().Value)
	both := fmt.Sprintf("%s was %s, and is %s.", subject, dated(first), dated(last))
	switch {
	case len(trend) == 1:
		return fmt.Sprintf("%s is %s.", subject, dated(last))
	case caveat(first, last) == otherYears:
		return both + " As the years differ, that is no like-for-like change. A comparison of the two runs gives one."
	case caveat(first, last) == tooClose:
		return both + " Which is the cheaper is too close to call."
	case change == 0 || first.Cost().Value == 0:
		return both
	default:
		return fmt.Sprintf("%s went %s %s, from %s to %s.", subject, direction(change),
			strings.TrimLeft(Growth(change/first.Cost().Value), "+-"), dated(first), dated(last))
	}
}

// Cautions lists what a reader must know before relying on the trend.
func (h *History) Cautions() []string {
	trend, planned := h.Trend(), list.Where(h.Rounds, Round.Planned)
	caution := func(format string, holds func(Round) bool) []string {
		names := list.Map(list.Where(planned, holds), func(r Round) string { return fmt.Sprint("version ", r.Version.Number) })
		return words.Sentence(format, names, mostNamed, "other version")
	}
	return slices.Concat(
		caution("A cheaper plan may exist for %s, which the search did not prove optimal.", func(r Round) bool { return r.Compared().IsUnproven() }),
		caution("The trend leaves out %s, whose currency is different.", func(r Round) bool { return !r.hasCurrencyOf(trend[0]) }))
}
