package plan

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

func (d *differ) demand() {
	if d.before.Joint() && d.after.Joint() {
		d.jointScenarios()
		return
	}
	form := func(c *Case) Value {
		if c.Joint() {
			return Value{Text: "joint scenarios"}
		}
		return Value{Text: "independent bands"}
	}
	d.Cell(schema.Change{Kind: Changed}, &schema.Column{Name: DemandForm, Cause: GroupDemand}, form(d.before), form(d.after))
	for _, band := range d.bands {
		d.levels(d.Name(bandsSheet, band), sortedLevels(d.before, band.Before), sortedLevels(d.after, band.After))
	}
}

func (d *differ) jointScenarios() {
	probability := func(c *Case, s int) Value {
		if s == Nowhere {
			return Value{}
		}
		return schema.Number(c.Scenarios[s].Probability)
	}
	demand := func(c *Case, s, band int) Value {
		if s == Nowhere || band == Nowhere {
			return Value{}
		}
		return schema.Number(c.Scenarios[s].DemandMW[band])
	}
	for _, s := range schema.PairBy(d.before.Scenarios, d.after.Scenarios, func(s Scenario) string { return words.Fold(s.Name) }) {
		at := schema.Change{Kind: s.Kind(), Name: schema.Newer(d.before.Scenarios, d.after.Scenarios, s).Name}
		d.Cell(at, probabilityColumn, probability(d.before, s.Before), probability(d.after, s.After))
		for _, band := range d.bands {
			at.Kind, at.Across = kindInBand(s, band), d.Name(bandsSheet, band)
			d.Cell(at, demandColumn, demand(d.before, s.Before, band.Before), demand(d.after, s.After, band.After))
		}
	}
}

func sortedLevels(c *Case, band int) []Level {
	if band == Nowhere {
		return nil
	}
	return slices.SortedFunc(slices.Values(c.Demand(band)), func(a, b Level) int {
		return cmp.Or(cmp.Compare(a.DemandMW, b.DemandMW), cmp.Compare(a.Probability, b.Probability), cmp.Compare(a.Scenario, b.Scenario))
	})
}

// levels compares one band's distributions, each sorted by demand.
func (d *differ) levels(band string, before, after []Level) {
	cells := func(levels []Level, s int) (demand, probability, label Value) {
		if s == Nowhere {
			return Value{}, Value{}, Value{}
		}
		return schema.Number(levels[s].DemandMW), schema.Number(levels[s].Probability), Value{Text: levels[s].Scenario}
	}
	for _, s := range pairLevels(before, after) {
		level := schema.Newer(before, after, s)
		at := schema.Change{Kind: s.Kind(), Name: level.Scenario, Across: band}
		if at.Name == "" {
			at.Name = words.Typed(level.DemandMW) + " MW level"
		}
		oldMW, oldChance, oldLabel := cells(before, s.Before)
		newMW, newChance, newLabel := cells(after, s.After)
		d.Cell(at, demandColumn, oldMW, newMW)
		d.Cell(at, probabilityColumn, oldChance, newChance)
		if at.Kind == Changed && words.Fold(oldLabel.Text) != words.Fold(newLabel.Text) {
			d.Cell(at, scenarioColumn, oldLabel, newLabel)
		}
	}
}

// pairLevels goes by the labels if they tell the levels apart. Otherwise it
// guesses at the edit: all levels moved together, or most stayed where they were.
func pairLevels(before, after []Level) (pairs []pair) {
	if labelled(before) && labelled(after) {
		return schema.PairBy(before, after, foldedLabel)
	}
	// Both lists ascend, so one pass finds the levels that stayed. The rest are paired by rank.
	var lost, gained []int
	allMoved := movedTogether(before, after)
	for i, j := 0, 0; i < len(before) || j < len(after); {
		switch bothLeft := i < len(before) && j < len(after); {
		case bothLeft && !allMoved && schema.SameNumber(before[i].DemandMW, after[j].DemandMW):
			pairs = append(pairs, pair{Before: i, After: j})
			i, j = i+1, j+1
		case j == len(after) || bothLeft && before[i].DemandMW < after[j].DemandMW:
			lost = append(lost, i)
			i++
		default:
			gained = append(gained, j)
			j++
		}
	}
	at := func(rows []int, rank int) int {
		if rank >= len(rows) {
			return Nowhere
		}
		return rows[rank]
	}
	for rank := range max(len(lost), len(gained)) {
		pairs = append(pairs, pair{Before: at(lost, rank), After: at(gained, rank)})
	}
	return pairs
}

func foldedLabel(l Level) string { return words.Fold(l.Scenario) }

func labelled(levels []Level) bool {
	labels := list.Unique(list.Map(levels, foldedLabel))
	return len(labels) == len(levels) && !slices.Contains(labels, "")
}

// movedTogether reports whether every level was scaled, or every level shifted, alike.
func movedTogether(before, after []Level) bool {
	if len(before) != len(after) || len(before) == 0 {
		return false
	}
	oldTop, newTop := before[len(before)-1].DemandMW, after[len(after)-1].DemandMW
	scaled, shifted := true, true
	for s := range before {
		scaled = scaled && schema.SameNumber(before[s].DemandMW*newTop, after[s].DemandMW*oldTop)
		shifted = shifted && schema.SameNumber(before[s].DemandMW+newTop, after[s].DemandMW+oldTop)
	}
	return scaled || shifted
}
