package plan

import (
	"cmp"
	"slices"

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
		at := schema.Change{Kind: s.Kind(), Name: newer(d.before.Scenarios, d.after.Scenarios, s).Name}
		d.Cell(at, probabilityColumn, probability(d.before, s.Before), probability(d.after, s.After))
		for _, band := range d.bands {
			at.Kind, at.Across = kindInBand(s, band), d.Name(bandsSheet, band)
			d.Cell(at, demandColumn, demand(d.before, s.Before, band.Before), demand(d.after, s.After, band.After))
		}
	}
}

// newer returns a row as the second case has it, or else as the first did.
func newer[T any](before, after []T, row pair) T {
	if row.After == Nowhere {
		return before[row.Before]
	}
	return after[row.After]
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
		level := newer(before, after, s)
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
func pairLevels(before, after []Level) []pair {
	if labelled(before) && labelled(after) {
		return schema.PairBy(before, after, func(l Level) string { return words.Fold(l.Scenario) })
	}
	var stayed []pair
	if !movedTogether(before, after) {
		stayed = pairEqualDemand(before, after)
	}
	restBefore := leftOver(len(before), stayed, func(p pair) int { return p.Before })
	restAfter := leftOver(len(after), stayed, func(p pair) int { return p.After })
	at := func(rows []int, rank int) int {
		if rank >= len(rows) {
			return Nowhere
		}
		return rows[rank]
	}
	for rank := range max(len(restBefore), len(restAfter)) {
		stayed = append(stayed, pair{Before: at(restBefore, rank), After: at(restAfter, rank)})
	}
	return stayed
}

func labelled(levels []Level) bool {
	seen := map[string]bool{"": true}
	for _, level := range levels {
		label := words.Fold(level.Scenario)
		if seen[label] {
			return false
		}
		seen[label] = true
	}
	return true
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

func pairEqualDemand(before, after []Level) (pairs []pair) {
	for i, j := 0, 0; i < len(before) && j < len(after); {
		switch {
		case schema.SameNumber(before[i].DemandMW, after[j].DemandMW):
			pairs = append(pairs, pair{Before: i, After: j})
			i, j = i+1, j+1
		case before[i].DemandMW < after[j].DemandMW:
			i++
		default:
			j++
		}
	}
	return pairs
}

// leftOver lists the rows below n that are not on one side of the pairs, which ascend.
func leftOver(n int, pairs []pair, side func(pair) int) (rows []int) {
	for row := range n {
		if len(pairs) > 0 && side(pairs[0]) == row {
			pairs = pairs[1:]
		} else {
			rows = append(rows, row)
		}
	}
	return rows
}
