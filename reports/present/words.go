package present

import (
	"fmt"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// mostNamed is the longest list of names in a sentence. Of more, it gives the first
// three and counts the rest, which the tables have.
const mostNamed = 4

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

// Decision says what to do in a few short paragraphs, the most important first.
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
	changes := list.Count(conflicts, func(c plan.Conflict) bool { return c.RelaxTo.Set })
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
	used := list.GroupBy(r.Dispatch, func(d plan.Dispatch) string { return d.Plant })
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
		opening = fmt.Sprintf("New plant is needed in every future: at least %s.", words.List(words.Abridge(unitCounts(sure), mostNamed, "units of %s", "other candidate")))
	} else if certain(chance) {
		opening = "New plant is needed in every future."
	}
	bands := list.Where(r.Bands, func(b plan.BandResult) bool { return b.BuildProbability != 0 })
	bands = list.LargestFirst(bands, func(b plan.BandResult) float64 { return b.ExpectedNewCost })
	triggers := words.Abridge(list.Map(bands, trigger), mostNamed, "for %s", "other band")
	return fmt.Sprintf("%s Build %s.", opening, words.List(triggers))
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

// usedCandidates returns the candidates that the plan builds, those with the most expected output first.
func usedCandidates(c *plan.Case, r *plan.Result) []NewPlant {
	uses := list.Where(ByCandidate(c, r), func(u NewPlant) bool { return u.MW != 0 })
	return list.LargestFirst(uses, func(u NewPlant) float64 { return u.MW })
}

func candidates(c *plan.Case, r *plan.Result) string {
	uses := usedCandidates(c, r)
	total := "Averaged over all futures, new plant supplies " + MW(ExpectedNewMW(r))
	if len(uses) == 1 {
		return fmt.Sprintf("%s, all from %s.", total, uses[0].Candidate)
	}
	shares := list.Map(uses, func(u NewPlant) string { return MW(u.MW) + " from " + u.Candidate })
	return fmt.Sprintf("%s: %s.", total, words.List(words.Abridge(shares, mostNamed, "the rest from %s", "other candidate")))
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
		demand = Count(list.Sum(c.Bands, func(band plan.Band) int { return len(band.Levels) }), "demand level")
	}
	return words.List([]string{Count(len(c.Plants), "plant"), Count(len(c.Bands), "band"), Count(len(c.Candidates), "candidate"), demand})
}
