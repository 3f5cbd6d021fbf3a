package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	Case    *plan.Case
	Run     *plan.Run // its newest; nil if it has not been solved

	// Inputs is how it differs from the round before. It is nil for the first.
	Inputs *Difference

	// Base and Edits are set for a variant.
	Base  plan.Version
	Edits []string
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
	if r.Inputs == nil {
		return "Starts with " + Size(r.Case)
	}
	return r.Inputs.Brief()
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
	result := &r.Run.Result
	if result.BuildProbability == 0 {
		return "Build nothing"
	}
	uses := slices.DeleteFunc(ByCandidate(r.Case, result), func(u NewPlant) bool { return u.MW == 0 })
	slices.SortStableFunc(uses, func(a, b NewPlant) int { return cmp.Compare(b.MW, a.MW) })
	shares := make([]string, len(uses))
	for k, use := range uses {
		shares[k] = MW(use.MW) + " of " + use.Candidate
	}
	return fmt.Sprintf("%s chance of building; on average %s", Percent(BuildChance(r.Case, result)), words.List(firstFew(shares, "", "other candidate")))
}

// CostChange returns by how much a round costs more than the one before. It is
// blank unless both have a plan, in the same currency.
func (h *History) CostChange(round int) plan.Optional {
	if round == 0 {
		return plan.Optional{}
	}
	before, now := h.Rounds[round-1], h.Rounds[round]
	if !before.Planned() || !now.Planned() || !SameCurrency(before.Case, now.Case) {
		return plan.Optional{}
	}
	return plan.Some(Step(before.Cost().Value, now.Cost().Value))
}

// SameCurrency reports whether two cases name one currency, or both name none.
func SameCurrency(a, b *plan.Case) bool {
	return plan.FoldName(a.Currency) == plan.FoldName(b.Currency)
}

// Trend returns the rounds whose costs can go on one chart: those that have a
// plan, in the currency of the last that does.
func (h *History) Trend() []Round {
	planned := slices.DeleteFunc(slices.Clone(h.Rounds), func(r Round) bool { return !r.Planned() })
	if len(planned) == 0 {
		return nil
	}
	last := planned[len(planned)-1].Case
	return slices.DeleteFunc(planned, func(r Round) bool { return !SameCurrency(r.Case, last) })
}

// Headline says how the cost has moved over the Trend.
func (h *History) Headline() string {
	trend := h.Trend()
	if len(trend) == 0 {
		return "No version has a plan yet."
	}
	first, last := trend[0], trend[len(trend)-1]
	dated := func(r Round) string {
		return fmt.Sprintf("%s a year in version %d (%s)", RoundMoney(r.Cost().Value, r.Case.Currency), r.Version.Number, r.Version.Date())
	}
	change := Step(first.Cost().Value, last.Cost().Value)
	switch {
	case len(trend) == 1:
		return fmt.Sprintf("The expected cost is %s.", dated(last))
	case change == 0 || first.Cost().Value == 0:
		return fmt.Sprintf("The expected cost was %s, and is %s.", dated(first), dated(last))
	default:
		return fmt.Sprintf("The expected cost went %s %s, from %s to %s.", direction(change),
			strings.TrimLeft(Growth(change/first.Cost().Value), "+-"), dated(first), dated(last))
	}
}

// Cautions lists what a reader must know before relying on the trend.
func (h *History) Cautions() (cautions []string) {
	trend := h.Trend()
	versions := func(caution string, holds func(Round) bool) {
		var names []string
		for _, round := range h.Rounds {
			if round.Planned() && holds(round) {
				names = append(names, fmt.Sprint("version ", round.Version.Number))
			}
		}
		if len(names) > 0 {
			cautions = append(cautions, fmt.Sprintf(caution, words.List(firstFew(names, "", "other version"))))
		}
	}
	versions("A cheaper plan may exist for %s, which the search did not prove optimal.", func(r Round) bool { return Doubtful(&r.Run.Result) })
	versions("The trend leaves out %s, whose currency is different.", func(r Round) bool { return !SameCurrency(r.Case, trend[0].Case) })
	return cautions
}
