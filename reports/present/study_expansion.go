package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// StudyTerms are the words in which the studies of the two models differ.
type StudyTerms struct {
	Decision string // "build decision"
	Cost     string // "expected cost"
	Period   string // follows an amount: " a year"
	NewPlant string // the heading of Point.ExpectedNewMW
}

// TermsOf returns the terms of a study.
func TermsOf(s *plan.Study) StudyTerms {
	if s.Input.Expansion {
		return StudyTerms{"near-term decision", "present value", "", "Ordered in the near term"}
	}
	return StudyTerms{"build decision", "expected cost", " a year", "Expected new plant"}
}

// CostChangeRange returns the least and the most that CostChange may truly be, given
// the gaps of the two solves.
func CostChangeRange(s *plan.Study, p *plan.Point) (low, high float64) {
	change, base := CostChange(s, p), s.At(plan.Place{})
	if !change.Set {
		return 0, 0
	}
	doubt := func(p *plan.Point) float64 {
		if p.Gap.Value <= plan.DefaultGap {
			return 0
		}
		return p.Gap.Value * p.ExpectedCost.Value
	}
	return change.Value - doubt(p), change.Value + doubt(base)
}

// NearTermChoices says what a point of an expansion study decides: "order 2 × Turbine
// in 2027, then close Quay in 2028". It is blank for any other point.
func NearTermChoices(s *plan.Study, p *plan.Point) string {
	if !s.Input.Expansion || !p.Status.HasPlan() {
		return ""
	}
	var years []string
	for _, year := range list.GroupBy(p.Choices, func(c plan.Choice) int { return c.Year }) {
		var orders, closures, actions []string
		for _, c := range year {
			if c.Plant != "" {
				closures = append(closures, c.Plant)
			} else {
				orders = append(orders, ordered(c))
			}
		}
		if len(orders) > 0 {
			actions = append(actions, "order "+words.List(orders))
		}
		if len(closures) > 0 {
			actions = append(actions, "close "+words.Few(closures, mostNamed, "other plant"))
		}
		years = append(years, fmt.Sprintf("%s in %d", strings.Join(actions, ", and "), year[0].Year))
	}
	if len(years) == 0 {
		return "order and close nothing"
	}
	return strings.Join(years, ", then ")
}

func ordered(c plan.Choice) string {
	if c.MostUnits == 0 {
		return Lot(c.Candidate, "", 0, c.ExpectedMW)
	}
	return fmt.Sprintf("%d × %s", c.MostUnits, c.Candidate)
}

// nearTermChanges words the pairs of changedChoices. A decision that goes in one
// year and comes in another has moved.
func nearTermChanges(pairs [][2]plan.Choice) (changes []string) {
	action := func(c plan.Choice) string {
		if c.Plant != "" {
			return "close " + c.Plant
		}
		return "order " + ordered(c)
	}
	for len(pairs) > 0 {
		old, now := pairs[0][0], pairs[0][1]
		pairs = pairs[1:]
		moved := slices.IndexFunc(pairs, func(pair [2]plan.Choice) bool {
			isOpposite := pair[0].Probability == now.Probability && pair[1].Probability == old.Probability && old.Probability != now.Probability
			return isOpposite && pair[0].Candidate == old.Candidate && pair[0].Plant == old.Plant &&
				pair[0].MostUnits == now.MostUnits && pair[1].MostUnits == old.MostUnits
		})
		var change string
		switch {
		case moved >= 0:
			if old.Probability == 0 {
				old = pairs[moved][0]
			} else {
				now = pairs[moved][1]
			}
			pairs = slices.Delete(pairs, moved, moved+1)
			change = fmt.Sprintf("%s in %d, not %d", action(now), now.Year, old.Year)
		case old.Probability == 0:
			change = fmt.Sprintf("%s in %d", action(now), now.Year)
		case now.Probability == 0:
			change = fmt.Sprintf("no longer %s in %d", action(old), old.Year)
		default:
			change = fmt.Sprintf("%s in %d, not %d", action(now), now.Year, old.MostUnits)
		}
		changes = append(changes, words.Capitalize(change))
	}
	return changes
}
