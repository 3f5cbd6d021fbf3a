package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// spelledOut is how many changes in one column are given one by one.
const spelledOut = 2

// summary collects the phrases of a Difference.
type summary struct {
	before, after schema.Case
	sheet         *schema.Sheet // the one whose changes are being added
	phrases       []string
}

func (s *summary) addf(format string, args ...any) {
	s.phrases = append(s.phrases, words.Capitalize(fmt.Sprintf(format, args...)))
}

// label says the name of a column of the present sheet as a person would.
func (s *summary) label(name string) string {
	return cmp.Or(columnOf(s.sheet, name), &schema.Column{Name: name}).Label()
}

func ofKind(kind plan.ChangeKind, changes []plan.Change) []plan.Change {
	return list.Where(changes, func(c plan.Change) bool { return c.Kind == kind })
}

func byColumn(changes []plan.Change) [][]plan.Change {
	return list.GroupBy(ofKind(plan.Changed, changes), func(c plan.Change) string { return c.Column })
}

func (s *summary) addSheet(changes []plan.Change) {
	s.sheet = s.after.Schema().Sheet(string(changes[0].Sheet))
	switch changes[0].Sheet {
	case "Outlook":
		s.addOutlook(changes)
	case "Hours":
		s.addHours(changes)
	case plan.SheetScenarios:
		s.addDemand(changes)
	default:
		if changes[0].Sheet != plan.SheetHeatRates { // Those of a new plant or band come with it.
			s.addRows(changes)
		}
		for _, column := range byColumn(changes) {
			s.addColumn(column)
		}
	}
}

// addRows names the rows that were added or removed.
func (s *summary) addRows(changes []plan.Change) {
	for _, kind := range []plan.ChangeKind{plan.Added, plan.Removed} {
		switch names := rowNames(ofKind(kind, changes)); len(names) {
		case 0:
		case 1:
			s.addf("%s %s %s", s.sheet.Noun, names[0], kind)
		default:
			s.addf("%s %s: %s", Count(len(names), s.sheet.Noun), kind, words.Few(names, mostNamed, "other"))
		}
	}
}

// addColumn words the changes in one column.
func (s *summary) addColumn(changes []plan.Change) {
	switch sheet := changes[0].Sheet; {
	case changes[0].Column == "description":
		s.addf("description changed")
	case sheet == plan.SheetCase:
		s.addf("%s %s", s.label(changes[0].Column), movement(changes))
	case len(changes) <= spelledOut && sheet != plan.SheetPlants:
		s.addEach(changes)
	case s.sheet.Noun == "plant":
		s.addByFuel(changes)
	default:
		s.addTogether(changes, s.sheet.Noun)
	}
}

// addTogether gives the changes in one column as one phrase, which counts their rows.
func (s *summary) addTogether(changes []plan.Change, noun string) {
	input := s.label(changes[0].Column)
	if changes[0].Sheet == plan.SheetHeatRates {
		input += " by band"
	}
	s.addf("%s of %s %s", input, Count(len(rowNames(changes)), noun), movement(changes))
}

// addByFuel groups the changed plants by fuel, where that is how they were changed.
func (s *summary) addByFuel(changes []plan.Change) {
	fuelOf := map[string]string{}
	plants := s.after.Schema().Sheet("Plants")
	burnt := plants.Column("fuel").Texts(s.after)
	for row, name := range plants.Column("plant").Texts(s.after) {
		fuelOf[name] = burnt[row]
	}
	fuels := list.GroupBy(changes, func(c plan.Change) string { return fuelOf[c.Name] })
	if len(fuels) > 1 && len(changes) > spelledOut && (alike(changes) || len(fuels) > mostNamed) {
		s.addTogether(changes, "plant")
		return
	}
	for _, same := range fuels {
		if len(same) == 1 || len(same) <= spelledOut && !alike(same) {
			s.addEach(same)
		} else {
			s.addTogether(same, strings.TrimSpace(fuelOf[same[0].Name]+" plant"))
		}
	}
}

func (s *summary) addEach(changes []plan.Change) {
	for i, c := range changes {
		place := c.Name
		if c.Band != "" {
			place += " in " + c.Band
		}
		s.addf("%s of %s %s", s.label(c.Column), place, movement(changes[i:i+1]))
	}
}

func (s *summary) addDemand(changes []plan.Change) {
	before, after := s.before.(*plan.Case), s.after.(*plan.Case)
	if before.Joint() && after.Joint() {
		s.addRows(list.Where(changes, func(c plan.Change) bool { return c.Band == "" }))
	} else {
		for _, kind := range []plan.ChangeKind{plan.Added, plan.Removed} {
			levels := list.Where(changes, func(c plan.Change) bool { return c.Kind == kind && c.Column == "demand_mw" })
			if len(levels) > 0 {
				s.addf("%s %s", Count(len(levels), "demand level"), kind)
			}
		}
	}
	allAlike := false
	for _, column := range byColumn(changes) {
		switch first := column[0]; {
		case first.Column == plan.DemandForm:
			s.addf("demand now given as %s", first.New.Text)
		case first.Column == "demand_mw" && len(column) == demandCells(after) && alike(column):
			s.addf("all demand %s", movement(column))
			allAlike = len(column) == len(changes)
		case len(column) <= spelledOut:
			s.addEach(column)
		default:
			s.addf("%s %s%s", s.label(first.Column), scope(column), movement(column))
		}
	}
	if from, to := expectedPeak(before), expectedPeak(after); !allAlike && MW(from) != MW(to) {
		s.addf("expected peak demand %s from %s to %s", direction(to-from), Number(from), MW(to))
	}
}

// scope says which part of Scenarios some changes are in.
func scope(changes []plan.Change) string {
	names, bands := rowNames(changes), list.GroupBy(changes, func(c plan.Change) string { return c.Band })
	switch {
	case changes[0].Band == "":
		return "of " + Count(len(names), "scenario") + " "
	case len(bands) == 1:
		return "in " + changes[0].Band + " "
	case len(names) == 1:
		return "of " + names[0] + " "
	default:
		return "in " + Count(len(bands), "band") + " "
	}
}

// demandCells counts the levels of demand that multiplying would change.
func demandCells(c *plan.Case) (n int) {
	for j := range c.Bands {
		n += list.Count(c.Demand(j), func(l plan.Level) bool { return l.DemandMW != 0 })
	}
	return n
}

func expectedPeak(c *plan.Case) (mw float64) {
	for j := range c.Bands {
		mw += BandDemand(c, j).ExpectedMW
	}
	return mw
}

// alike reports whether one edit could have made all the changes, as far as a reader can see.
func alike(changes []plan.Change) bool {
	lowest, highest, ok := growthRange(changes)
	return ok && Growth(lowest) == Growth(highest) || allHave(changes, func(c plan.Change) plan.Value { return c.New })
}

func allHave(changes []plan.Change, value func(plan.Change) plan.Value) bool {
	return !slices.ContainsFunc(changes, func(c plan.Change) bool { return value(c) != value(changes[0]) })
}

func growthRange(changes []plan.Change) (lowest, highest float64, ok bool) {
	lowest, highest = math.Inf(1), math.Inf(-1)
	for _, c := range changes {
		growth := RelativeChange(c)
		if !growth.Set {
			return 0, 0, false
		}
		lowest, highest = min(lowest, growth.Value), max(highest, growth.Value)
	}
	return lowest, highest, true
}

// movement says what happened to some cells: "up from 25 to 40", "down 20%".
func movement(changes []plan.Change) string {
	first := changes[0]
	before, after := cmp.Or(Cell(first.Old), "blank"), cmp.Or(Cell(first.New), "blank")
	if IsYear(first) {
		before, after = strings.ReplaceAll(before, ",", ""), strings.ReplaceAll(after, ",", "")
	}
	size := func(growth float64) string { return strings.TrimLeft(Growth(growth), "+-") }
	lowest, highest, relative := growthRange(changes)
	sameOld := allHave(changes, func(c plan.Change) plan.Value { return c.Old })
	sameNew := allHave(changes, func(c plan.Change) plan.Value { return c.New })
	switch {
	case relative && len(changes) > 1 && Growth(lowest) == Growth(highest) && lowest > -1:
		return direction(lowest) + " " + size(lowest)
	case sameOld && sameNew && first.Old.Number.Set && first.New.Number.Set:
		return fmt.Sprintf("%s from %s to %s", direction(first.New.Number.Value-first.Old.Number.Value), before, after)
	case sameOld && sameNew:
		return fmt.Sprintf("changed from %s to %s", before, after)
	case sameNew:
		return "set to " + after
	case !relative:
		return "changed"
	case lowest > 0:
		return fmt.Sprintf("up by between %s and %s", size(lowest), size(highest))
	case highest < 0:
		return fmt.Sprintf("down by between %s and %s", size(highest), size(lowest))
	default:
		return fmt.Sprintf("changed by between %s and %s", Growth(lowest), Growth(highest))
	}
}

func direction(change float64) string {
	if change < 0 {
		return "down"
	}
	return "up"
}
