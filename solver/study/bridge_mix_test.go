package study

import (
	"slices"
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

// A change that groupOf and build gave to different groups would be charged to the wrong cause.
func TestMovingAGroupMovesItsChangesAndNoOthers(t *testing.T) {
	shape, mixed := plantest.Shape{Plants: 3, Bands: 3, Levels: 3}, 0
	var oneYear []groupSet
	for _, g := range []plan.Group{plan.GroupDemand, plan.GroupFuelPrices, plan.GroupFleet, plan.GroupCandidates, plan.GroupLimits, plan.GroupCO2Price} {
		oneYear = append(oneYear, setOf(g))
	}
	for seed := range uint64(400) {
		first, last := shape.Mixed(seed), shape.Mixed(seed+1000)
		for _, set := range unions(oneYear) {
			c, fits := mixOneYear(mixture[*plan.Case]{first, last, set})
			if !fits {
				continue
			}
			mixed++
			for _, g := range allGroups {
				source := mixture[*plan.Case]{first, last, set}.source(g)
				for _, change := range schema.Diff(source, c) {
					if groupOf(change) == g {
						t.Fatalf("seed %d, moving %v: %+v differs from its source", seed, set.groups(), change)
					}
				}
			}
		}
	}
	if mixed < 4*400 {
		t.Errorf("only %d mixtures could be built, too few to show anything", mixed)
	}
}

// A column without a cause would be in no mixture's gift, and its effect in no step.
func TestEveryNumberOfAOneYearCaseHasACause(t *testing.T) {
	for _, sheet := range plan.Model.Sheets {
		for _, column := range sheet.Columns {
			if column.Numeric() && !slices.Contains(allGroups[:], column.Cause) {
				t.Errorf("%s.%s has the cause %q", sheet.Name, column.Name, column.Cause)
			}
		}
	}
}

func TestAMixtureOfAllOrNothingIsItsParent(t *testing.T) {
	for seed := range uint64(60) {
		first, last := expansiontest.Small(seed), expansiontest.Small(seed+1000)
		first.FirstYear, first.LastYear = last.FirstYear, last.LastYear
		for parent, moved := range map[*expansion.Case]groupSet{first: 0, last: changedGroups(first, last)} {
			c, fits := expansionMixture{mixture[*expansion.Case]{first, last, moved}}.build()
			for _, change := range schema.Diff(parent, c) {
				isUnusedProfile := change.Sheet.Name == "Hours" && change.Kind == schema.Removed
				if change.Column.Cause != "" && !isUnusedProfile {
					t.Fatalf("seed %d, moving %v: %s %s of %s differs: %+v", seed, moved.groups(), change.Sheet.Name, change.Column.Name, change.Name, change)
				}
			}
			if fits != (parent.Validate() == nil) {
				t.Fatalf("seed %d, moving %v: %v", seed, moved.groups(), c.Validate())
			}
		}
	}
}
