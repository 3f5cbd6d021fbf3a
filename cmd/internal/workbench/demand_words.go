package workbench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// findings says in sentences what was read: the period, step and unit of the
// files, and how many gaps, duplicates and spikes they had.
func (d *Demand) findings() (sentences []string) {
	for _, alike := range list.GroupBy(d.Sources, howRead) {
		sentences = append(sentences, fmt.Sprintf("%s: %s, %s.", sourceNames(alike), howRead(alike[0]), period(alike)))
	}
	return slices.Concat(sentences, d.Notes, []string{d.tally()}, d.hourlyFindings())
}

// hourlyFindings says what was done to the series on their way to Hours.
func (d *Demand) hourlyFindings() (sentences []string) {
	if d.Weathers == nil {
		return nil
	}
	const hour = 60
	if slices.ContainsFunc(d.Sources, func(s demand.Source) bool { return slices.Min(s.StepMinutes) < hour }) {
		sentences = append(sentences, "Each row of Hours is the mean of an hour, so its peak is a little below that of shorter readings.")
	}
	for _, p := range d.Weathers.Profiles {
		mw := present.Number(words.Round(p.MW, 6)) + " MW"
		sentences = append(sentences, "The profile "+p.Profile+map[demand.Basis]string{
			demand.ByCapacity:       " is scaled by the given capacity of " + mw + ".",
			demand.ByCapacityColumn: " is scaled by each hour's given capacity, of up to " + mw + ".",
			demand.ByPeak:           " is scaled by its own peak of " + mw + ", since no capacity is given. That overstates it if the plant never ran at full output.",
			demand.ByYearlyPeak:     " is scaled by its own peak in each year, of up to " + mw + ", since no capacity is given. That overstates it if the plant never ran at full output.",
			demand.ByNothing:        " is not scaled, since it has no unit and lies between 0 and 1.",
		}[p.By])
	}
	return sentences
}

// Contents names what was built.
func (d *Demand) Contents() string {
	if d.Weathers == nil {
		return words.Count(len(d.Bands), "band") + " and " + words.Count(len(d.Scenarios), "scenario")
	}
	contents := words.Count(len(d.Weathers.Hours.Load), "hour") + " in " + words.Count(len(d.Years), "weather")
	if n := len(d.Weathers.Profiles); n > 0 {
		contents += ", with " + words.Count(n, "profile") + ","
	}
	return contents
}

func howRead(s demand.Source) string {
	steps := list.Map(s.StepMinutes, present.Number)
	how := fmt.Sprintf("%s, in %s", s.Demand, s.Unit)
	if s.UnitAssumed {
		how += " (assumed)"
	}
	how += fmt.Sprintf(", at a step of %s minutes", strings.Join(steps, " and "))
	if s.Ending {
		how += ", timed at the end of each"
	}
	return how
}

func sourceNames(sources []demand.Source) string {
	const mostNamed = 3
	var names []string
	for _, s := range sources {
		if names = append(names, s.File); s.Sheet != "" {
			names[len(names)-1] += " (" + s.Sheet + ")"
		}
	}
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed-1], ", "), len(names)-mostNamed+1)
	}
	return strings.Join(names, ", ")
}

func period(sources []demand.Source) string {
	const layout = "2006-01-02 15:04"
	from, to, readings := sources[0].From, sources[0].To, 0
	for _, s := range sources {
		if readings += s.Readings; s.From.Before(from) {
			from = s.From
		}
		if s.To.After(to) {
			to = s.To
		}
	}
	return fmt.Sprintf("with %s from %s to %s", present.Count(readings, "reading"), from.Format(layout), to.Format(layout))
}

func (d *Demand) tally() string {
	count := func(n int, noun string) string {
		if n == 0 {
			return "no " + noun + "s"
		}
		return present.Count(n, noun)
	}
	tally := fmt.Sprintf("Found %s, %s and %s", count(d.Gaps, "gap"), count(d.Duplicates, "duplicate"), count(d.Spikes, "suspicious spike"))
	if d.ClockChanges > 0 {
		tally += ", and allowed for " + present.Count(d.ClockChanges, "clock change")
	}
	return tally + "."
}
