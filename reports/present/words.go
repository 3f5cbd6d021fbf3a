package present

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// namedInASentence is how many bands or candidates a sentence names. The tables
// have the rest.
const namedInASentence = 3

// Status names how much is known about a result, in two or three words.
func Status(r *plan.Result) string {
	switch r.Status {
	case plan.Optimal:
		return "Proven optimal"
	case plan.Feasible:
		return "Not proven optimal"
	case plan.Infeasible:
		return "Infeasible"
	default:
		return "Stopped without a plan"
	}
}

// Proof explains Status: what the search showed, and what it did not.
func Proof(c *plan.Case, r *plan.Result) string {
	floor := RoundMoney(r.LowerBound.Value, c.Currency)
	switch {
	case r.Status == plan.Infeasible:
		return "No plan can meet all the limits of this case."
	case r.Status == plan.Optimal && Gap(r.Gap.Value) == "0%":
		return "No plan that meets the limits has a lower expected cost."
	case r.Status == plan.Optimal:
		return fmt.Sprintf("No plan that meets the limits is cheaper by more than %s.", Gap(r.Gap.Value))
	case r.Status == plan.Feasible && r.Gap.Set:
		return fmt.Sprintf("%s. This plan meets every limit, but another may be up to %s cheaper.", WhyUnproven(r), Gap(r.Gap.Value))
	case r.Status == plan.Feasible:
		return WhyUnproven(r) + ". This plan meets every limit, but a cheaper one may exist."
	case r.LowerBound.Set:
		return fmt.Sprintf("%s before it found a plan. Any plan costs at least about %s a year.", WhyUnproven(r), floor)
	default:
		return WhyUnproven(r) + " before it found a plan."
	}
}

// WhyUnproven says why a search ended without a proof, as the start of a sentence.
func WhyUnproven(r *plan.Result) string {
	switch {
	case r.StopReason == plan.TimeLimitReached:
		return "The search reached its time limit"
	case r.StopReason == plan.Interrupted:
		return "The search was interrupted"
	case r.Method == plan.SlopeScaling && r.Status.HasPlan():
		return "A quick heuristic was used, which gives no proof"
	default:
		return "The search ended early"
	}
}

// MethodName spells out a method.
func MethodName(m plan.Method) string {
	switch m {
	case plan.BranchAndCut:
		return "Branch-and-cut"
	case plan.SlopeScaling:
		return "Dynamic slope scaling (a heuristic)"
	case plan.BranchAndBound:
		return "Branch-and-bound"
	default:
		return string(m)
	}
}

// Decision says what to do in a few short paragraphs, the weightiest first.
// Without a plan, it says what to do to get one.
func Decision(c *plan.Case, r *plan.Result) []string {
	switch {
	case r.Status == plan.Infeasible:
		return []string{remedy(r.Conflicts)}
	case !r.Status.HasPlan():
		return []string{"There is no decision yet. Solve the case again, and allow it more time."}
	case r.BuildProbability == 0:
		return []string{commitment(c, r), "Build nothing: the fleet covers every level of demand that is expected.", cost(c, r)}
	default:
		return []string{commitment(c, r), building(c, r), candidates(c, r), cost(c, r)}
	}
}

func remedy(conflicts []plan.Conflict) string {
	changes := 0
	for _, conflict := range conflicts {
		if conflict.RelaxTo.Set {
			changes++
		}
	}
	switch {
	case changes == 0:
		return "Relax the limits of the case, then solve it again."
	case len(conflicts) == 1:
		return "One limit cannot be met. Change it as shown, then solve the case again."
	default:
		return fmt.Sprintf("%s cannot all be met together. Change %d of them as shown, then solve the case again.",
			Count(len(conflicts), "limit"), changes)
	}
}

func commitment(c *plan.Case, r *plan.Result) string {
	peak := expectedPeak(c)
	used := map[string]bool{}
	for _, d := range r.Dispatch {
		used[d.Plant] = true
	}
	var source string
	switch {
	case len(used) == 0:
		return fmt.Sprintf("Commit none of the existing fleet. The expected peak demand is %s.", MW(peak))
	case len(c.Plants) == 1:
		source = "the existing plant"
	case len(used) == len(c.Plants):
		source = "the " + Count(len(used), "existing plant")
	default:
		source = fmt.Sprintf("%s of the %s", Number(float64(len(used))), Count(len(c.Plants), "existing plant"))
	}
	return fmt.Sprintf("Commit %s from %s, against an expected peak demand of %s.", MW(CoveredMW(r)), source, MW(peak))
}

func building(c *plan.Case, r *plan.Result) string {
	chance := BuildChance(c, r)
	opening := fmt.Sprintf("The chance that new plant is needed is %s.", Percent(chance))
	if sure := SureBuilds(c, r); len(sure) > 0 {
		opening = fmt.Sprintf("New plant is needed in every future: at least %s.", words.List(firstFew(unitCounts(sure), "units of ", "other candidate")))
	} else if certain(chance) {
		opening = "New plant is needed in every future."
	}
	bands := slices.DeleteFunc(slices.Clone(r.Bands), func(b plan.BandResult) bool { return b.BuildProbability == 0 })
	slices.SortStableFunc(bands, func(a, b plan.BandResult) int { return cmp.Compare(b.ExpectedNewCost, a.ExpectedNewCost) })
	triggers := make([]string, len(bands))
	for j, band := range bands {
		triggers[j] = trigger(band)
	}
	return fmt.Sprintf("%s Build %s.", opening, words.List(firstFew(triggers, "for ", "other band")))
}

func trigger(band plan.BandResult) string {
	switch {
	case band.CoveredMW == 0 && certain(band.BuildProbability):
		return "for all of " + band.Band
	case certain(band.BuildProbability):
		return fmt.Sprintf("for %s beyond its first %s (certain)", band.Band, MW(band.CoveredMW))
	default:
		return fmt.Sprintf("for %s if its demand exceeds %s (%s chance)", band.Band, MW(band.CoveredMW), Percent(band.BuildProbability))
	}
}

func candidates(c *plan.Case, r *plan.Result) string {
	uses := slices.DeleteFunc(ByCandidate(c, r), func(u NewPlant) bool { return u.MW == 0 })
	total := "Averaged over all futures, new plant supplies " + MW(ExpectedNewMW(r))
	if len(uses) == 1 {
		return fmt.Sprintf("%s, all from %s.", total, uses[0].Candidate)
	}
	slices.SortStableFunc(uses, func(a, b NewPlant) int { return cmp.Compare(b.MW, a.MW) })
	shares := make([]string, len(uses))
	for k, use := range uses {
		shares[k] = MW(use.MW) + " from " + use.Candidate
	}
	return fmt.Sprintf("%s: %s.", total, words.List(firstFew(shares, "the rest from ", "other candidate")))
}

// firstFew keeps the first items, and counts the others in a closing one.
func firstFew(items []string, lead, noun string) []string {
	if len(items) <= namedInASentence+1 {
		return items
	}
	return append(items[:namedInASentence], lead+Count(len(items)-namedInASentence, noun))
}

func cost(c *plan.Case, r *plan.Result) string {
	money := func(v float64) string { return RoundMoney(v, c.Currency) }
	total := fmt.Sprintf("The expected cost is %s a year", money(r.ExpectedCost.Value))
	if r.Costs.NewPlant() == 0 {
		return total + "."
	}
	return fmt.Sprintf("%s: %s to run the fleet and %s for new plant.", total, money(r.Costs.Fleet()), money(r.Costs.NewPlant()))
}

// Size says how big a case is: "93 plants, 6 bands, 3 candidates and 9 joint scenarios".
func Size(c *plan.Case) string {
	demand := Count(len(c.Scenarios), "joint scenario")
	if !c.Joint() {
		levels := 0
		for _, band := range c.Bands {
			levels += len(band.Levels)
		}
		demand = Count(levels, "demand level")
	}
	return words.List([]string{Count(len(c.Plants), "plant"), Count(len(c.Bands), "band"), Count(len(c.Candidates), "candidate"), demand})
}
