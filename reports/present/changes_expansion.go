package present

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// addOutlook says how each quantity moved in the years that the two horizons share,
// wherever its figures are kept. That is what a plan depends on, and the cells
// of a row that takes over from another would say nothing of it.
func (s *summary) addOutlook(changes []plan.Change) {
	before, after := s.before.(*expansion.Case), s.after.(*expansion.Case)
	said := len(s.phrases)
	seen := map[[2]string]bool{}
	for _, trend := range slices.Concat(after.Outlook, before.Outlook) {
		key := [2]string{string(trend.Quantity), words.Fold(trend.Of)}
		isChanged := slices.ContainsFunc(changes, func(c plan.Change) bool { return c.Column == key[0] })
		if isChanged && !seen[key] {
			seen[key] = true
			s.addQuantity(before, after, trend.Quantity, trend.Of)
		}
	}
	if len(s.phrases) == said {
		s.addf("%s of the Outlook changed, for years or futures that only one case has", Count(len(changes), "figure"))
	}
}

func (s *summary) addQuantity(before, after *expansion.Case, quantity expansion.Quantity, of string) {
	counterparts := expansion.Counterparts(before, after)
	var moved []plan.Change
	first, last := max(before.FirstYear, after.FirstYear), min(before.LastYear, after.LastYear)
	from, to := last, first
	for _, future := range after.AllFutures() {
		old, shared := counterparts[future.Name]
		if !shared {
			continue
		}
		was, is := before.Course(old, quantity, of), after.Course(future.Name, quantity, of)
		for year := first; year <= last; year++ {
			if Cell(was(year)) != Cell(is(year)) {
				moved = append(moved, plan.Change{Name: future.Name, Old: was(year), New: is(year)})
				from, to = min(from, year), max(to, year)
			}
		}
	}
	if len(moved) == 0 {
		return
	}
	parts := []string{quantity.Column().Label()}
	if of != "" {
		parts = append(parts, "of "+of)
	}
	parts = append(parts, movement(moved))
	switch {
	case from == to && first < last:
		parts = append(parts, "in "+strconv.Itoa(from))
	case to < last:
		parts = append(parts, fmt.Sprintf("in %d to %d", from, to))
	case from > first:
		parts = append(parts, fmt.Sprintf("from %d on", from))
	}
	if futures := rowNames(moved); len(futures) < len(counterparts) {
		parts = append(parts, "in "+words.Few(futures, mostNamed, "other future"))
	}
	s.addf("%s", strings.Join(parts, " "))
}

// addHours names the weathers, the profiles and the columns that differ.
func (s *summary) addHours(changes []plan.Change) {
	for _, same := range list.GroupBy(changes, func(c plan.Change) string { return string(c.Kind) + c.Column }) {
		c, weathers := same[0], "weather "+words.Few(rowNames(same), mostNamed, "other")
		switch {
		case c.Column == "load" && c.Kind != plan.Changed && c.Name == "":
			s.addf("unnamed weather %s", c.Kind)
		case c.Column == "load" && c.Kind != plan.Changed:
			s.addf("%s %s", weathers, c.Kind)
		case s.sheet.Column(c.Column) == nil:
			s.addf("profile %s %s", c.Column, c.Kind)
		case c.Name == "":
			s.addf("%s on Hours changed", c.Column)
		default:
			s.addf("%s on Hours changed in %s", c.Column, weathers)
		}
	}
}

// withoutEchoes leaves out each change to a cell that the Outlook replaces, if the
// Outlook's figures for it changed too. Their summary says what now holds.
func withoutEchoes(changes []plan.Change) []plan.Change {
	onOutlook := map[[2]string]bool{}
	for _, c := range changes {
		if c.Sheet == "Outlook" && c.Kind == plan.Changed {
			onOutlook[[2]string{c.Column, c.Name}] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(changes), func(c plan.Change) bool {
		return c.Sheet != "Outlook" && c.Kind == plan.Changed && onOutlook[[2]string{c.Column, c.Name}]
	})
}
