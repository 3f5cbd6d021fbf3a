package study

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// expansionMixture is a mixture of two expansion cases that have the same horizon.
type expansionMixture struct{ mixture[*expansion.Case] }

// build returns the mixed case, which shares memory with its parents, and whether
// its parts fit together. Even if they do not, it can be compared with them.
func (m expansionMixture) build() (*expansion.Case, bool) {
	c, fits := m.cells()
	c.Hours = m.hours(c)
	fuels := fuelsOf(c)
	c.Fuels, c.Orders = nil, nil
	for _, parent := range []*expansion.Case{m.first, m.last} {
		// takes reports whether a row of this parent belongs in the mixture. One about
		// a future, a candidate or a fuel that the other parent lacks goes with that.
		other := m.other(parent)
		takes := func(cause plan.Group, future, candidate, fuel string) bool {
			isOwn := false
			for _, about := range []struct {
				name         string
				mixed, other []string
			}{
				{future, namesOf(c, "Futures"), namesOf(other, "Futures")},
				{candidate, namesOf(c, "Candidates"), namesOf(other, "Candidates")},
				{fuel, fuels, fuelsOf(other)},
			} {
				if about.name != "" && words.Index(about.mixed, about.name) < 0 {
					return false
				}
				isOwn = isOwn || about.name != "" && words.Index(about.other, about.name) < 0
			}
			return isOwn || m.source(cause) == parent
		}
		for _, t := range parent.Outlook {
			candidate, fuel := "", t.Of
			if t.Quantity == expansion.QuantityCapitalCost {
				candidate, fuel = t.Of, ""
			}
			if takes(t.Quantity.Column().Cause, t.Future, candidate, fuel) {
				t.Figures = slices.Clone(t.Figures)
				c.Outlook = append(c.Outlook, t)
			}
		}
		for _, fuel := range parent.Fuels {
			if takes(plan.GroupLimits, "", "", fuel.Name) {
				c.Fuels = append(c.Fuels, fuel)
			}
		}
		for _, order := range parent.Orders {
			if takes(expansion.GroupOrders, "", order.Candidate, "") {
				c.Orders = append(c.Orders, order)
			}
		}
	}
	expansion.Model.Tidy(c)
	return c, fits && c.Validate() == nil
}

func namesOf(c *expansion.Case, sheet string) []string {
	return expansion.Model.Sheet(sheet).Columns[0].Texts(c)
}

func fuelsOf(c *expansion.Case) []string { return expansion.Model.Sheet("Fuels").Columns[0].Names(c) }

// hours returns the Hours of the mixture c. Profiles belong to their load, unless
// both parents have the same. Where the rows correspond, a plant may bring its own.
func (m expansionMixture) hours(c *expansion.Case) expansion.Hours {
	a, b := &m.first.Hours, &m.last.Hours
	correspond := len(a.Load) == len(b.Load) && slices.Equal(a.Weather, b.Weather) && slices.Equal(a.Duration, b.Duration)
	source := m.source(plan.GroupDemand)
	hours := source.Hours
	if correspond && slices.EqualFunc(a.Load, b.Load, schema.SameNumber) {
		source = m.source(expansion.GroupProfiles)
	}
	var used []string
	for _, sheet := range []string{"Plants", "Candidates"} {
		used = append(used, expansion.Model.Sheet(sheet).Column("profile").Texts(c)...)
	}
	hours.Profiles = nil
	for _, parent := range []*expansion.Case{source, m.other(source)} {
		for _, profile := range parent.Hours.Profiles {
			isTaken := slices.ContainsFunc(hours.Profiles, func(p expansion.Profile) bool { return words.Fold(p.Name) == words.Fold(profile.Name) })
			if (parent == source || correspond) && !isTaken && words.Index(used, profile.Name) >= 0 {
				hours.Profiles = append(hours.Profiles, profile)
			}
		}
	}
	return hours
}

// changedGroups returns the groups whose moving alters a mixture in a way that may
// bear on the cost, as the first to be moved or as the last.
func changedGroups(first, last *expansion.Case) (changed groupSet) {
	const all = groupSet(1<<len(allGroups) - 1)
	mix := func(moved groupSet) *expansion.Case {
		c, _ := expansionMixture{mixture[*expansion.Case]{first, last, moved}}.build()
		return c
	}
	differ := func(a, b *expansion.Case) bool {
		return slices.ContainsFunc(schema.Diff(a, b), func(change schema.Change) bool { return change.Column.Cause != "" })
	}
	start, end := mix(0), mix(all)
	for _, g := range allGroups {
		if differ(start, mix(setOf(g))) || differ(mix(all&^setOf(g)), end) {
			changed |= setOf(g)
		}
	}
	return changed
}

// rolled returns the early case on the late one's horizon. What its plan decided
// for the years now past, and the late case shows to have happened, has happened in
// it too: new plant of a resource that was ordered stands among the plants, and
// a plant that was closed is gone. Otherwise the capital that is now sunk would
// show as a saving of the fleet. It also returns the names of those new plants.
func rolled(early ExpansionEnd, late *expansion.Case) (c *expansion.Case, realized []string) {
	const sizeSlack = 1.25 // A plant as built may be somewhat larger than was planned.
	bare := early.Case.Clone()
	bare.FirstYear, bare.LastYear = late.FirstYear, late.LastYear
	c = bare.Clone()
	future := c.AllFutures()[0].Name
	ordered := map[string]float64{}
	for _, order := range early.Result.Orders {
		if order.Future == future && order.Year < late.FirstYear {
			candidate := c.Candidates[slices.Index(namesOf(c, "Candidates"), order.Candidate)]
			ordered[words.Fold(candidate.Resource(""))] += sizeSlack * order.MW
		}
	}
	earlyPlants, latePlants := namesOf(c, "Plants"), namesOf(late, "Plants")
	for _, plant := range late.Plants {
		resource := words.Fold(plant.Resource(""))
		isNew := words.Index(earlyPlants, plant.Name) < 0 && (plant.FirstYear == 0 || plant.FirstYear >= early.Case.FirstYear)
		if isNew && plant.CapacityMW > 0 && plant.CapacityMW <= ordered[resource] {
			ordered[resource] -= plant.CapacityMW
			c.Plants, realized = append(c.Plants, plant), append(realized, plant.Name)
		}
	}
	for _, closure := range early.Result.Retirements {
		if closure.Future != future || closure.Year >= late.FirstYear {
			continue
		}
		own := slices.Index(namesOf(c, "Plants"), closure.Plant)
		if i := words.Index(latePlants, closure.Plant); i < 0 {
			c.Plants = slices.Delete(c.Plants, own, own+1)
		} else if last := late.Plants[i].LastYear; last != 0 && last < late.FirstYear {
			c.Plants[own].LastYear = last
		}
	}
	expansion.Model.Tidy(c)
	if c.Validate() != nil {
		return bare, nil
	}
	return c, realized
}
