package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Decisions says in words how the plan changed from the first run to the last.
// It is empty if either has no plan.
func (c *Comparison) Decisions() []string {
	first, last := c.First(), c.Last()
	if !first.Run.Status.HasPlan() || !last.Run.Status.HasPlan() {
		return []string{}
	}
	if c.IsExpansion() {
		return c.moveSentences()
	}
	ends := &Comparison{Runs: []Compared{first, last}}
	builds := ends.changedBuilds()
	var sentences []string
	switch {
	case len(builds) > 0:
		sentences = append(ends.changedChances(), builds...)
	case last.Run.BuildProbability == 0:
		sentences = []string{"The build decision stands: neither plan needs new plant."}
	default:
		sentences = append([]string{"The build decision stands: both plans build the same units in every future."}, ends.changedChances()...)
	}
	return slices.Concat(sentences,
		shifts("Expected new plant", ends.NewPlant(), MW),
		shifts("The fleet's commitment", ends.Coverage(), MW))
}

func (c *Comparison) changedChances() []string {
	return shifts("The chance that new plant is needed", c.buildChances(), Percent)
}

// shifts describes how a section of two runs moved in all, and on the lines that moved most.
func shifts(subject string, s Section, format func(float64) string) []string {
	if len(s.Lines) == 0 {
		return nil
	}
	ends := func(l Line) (from, to string) { return format(l.Values[0].Value), format(l.Values[1].Value) }
	size := func(l Line) float64 { return math.Abs(l.Values[1].Value - l.Values[0].Value) }
	total, parts := s.Lines[len(s.Lines)-1], list.LargestFirst(s.Lines[:len(s.Lines)-1], size)

	var moves []string
	for _, line := range parts {
		switch from, to := ends(line); {
		case from == to:
		case !line.Values[0].Set:
			moves = append(moves, fmt.Sprintf("%s (added) at %s", line.Name, to))
		case !line.Values[1].Set:
			moves = append(moves, fmt.Sprintf("%s (removed) was at %s", line.Name, from))
		default:
			moves = append(moves, fmt.Sprintf("%s from %s to %s", line.Name, from, to))
		}
	}
	from, to := ends(total)
	sentence := fmt.Sprintf("%s goes %s from %s to %s", subject, direction(total.Change().Value), from, to)
	switch {
	case from == to && len(moves) == 0:
		return nil
	case from == to:
		sentence = fmt.Sprintf("%s stays at %s in all, but shifts", subject, to)
	case len(moves) == 0 || len(parts) == 1:
		return []string{sentence + "."}
	}
	return []string{sentence + ": " + words.Few(moves, mostNamed, "other") + "."}
}

// future is a joint scenario, or a level of one band's demand, with what is built in it.
type future struct {
	name        string
	probability float64
	builds      []plan.Build
}

// futures lists a run's joint scenarios or, by band, each band's levels from the highest down.
func futures(run Compared, byBand bool) (all []future) {
	if !byBand {
		for _, outcome := range ByScenario(run.Case, &run.Run.Result) {
			all = append(all, future{outcome.Scenario, outcome.Probability, outcome.Builds})
		}
		return all
	}
	buildsAt := BuildsAt(&run.Run.Result)
	for j, band := range run.Case.Bands {
		demand := run.Case.Demand(j)
		for rank, s := range list.Ranking(demand, func(l plan.Level) float64 { return l.DemandMW }) {
			name := band.Name + " at its highest demand"
			if rank > 0 {
				name = fmt.Sprintf("%s at its %s highest demand", band.Name, humanize.Ordinal(rank+1))
			}
			all = append(all, future{name, demand[s].Probability, buildsAt(band.Name, s)})
		}
	}
	return all
}

// units says what is built in a future, in an order that is the same for any case.
func (f future) units() string {
	if len(f.builds) == 0 || f.probability == 0 {
		return "nothing"
	}
	byName := func(a, b plan.Build) int { return cmp.Compare(words.Fold(a.Candidate), words.Fold(b.Candidate)) }
	return Mix(slices.SortedStableFunc(slices.Values(f.builds), byName))
}

// changedBuilds names the futures in which two runs build different units, the likeliest first.
func (c *Comparison) changedBuilds() []string {
	byBand := !c.First().Case.Joint() || !c.Last().Case.Joint()
	before, after := futures(c.First(), byBand), futures(c.Last(), byBand)
	key := func(f future) string { return words.Fold(f.name) }
	was, is := list.Positions(before, key), list.Positions(after, key)

	var sentences []string
	for _, f := range list.LargestFirst(after, func(f future) float64 { return f.probability }) {
		i, known := was[key(f)]
		switch {
		case !known && f.units() != "nothing":
			sentences = append(sentences, fmt.Sprintf("In %s, which is new (%s chance), build %s.", f.name, Percent(f.probability), f.units()))
		case known && words.Fold(f.units()) != words.Fold(before[i].units()):
			sentences = append(sentences, fmt.Sprintf("In %s (%s chance), build %s instead of %s.", f.name, Percent(f.probability), f.units(), before[i].units()))
		}
	}
	for _, f := range before {
		if _, kept := is[key(f)]; !kept && f.units() != "nothing" {
			sentences = append(sentences, fmt.Sprintf("There is no longer %s, which needed %s.", f.name, f.units()))
		}
	}
	return words.Abridge(sentences, mostNamed, "What is built also changes in %s.", "other future")
}
