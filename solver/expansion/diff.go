package expansion

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// compareOutlooks gives a change for each year in which either row has a figure
// and their lines differ. So writing out a figure that lies on the line is no change.
func compareOutlooks(d *schema.Differ) {
	before, after := d.Before.(*Case), d.After.(*Case)
	for _, row := range d.Pairs(d.Sheet) {
		old, now := elementAt(before.Outlook, row.Before), elementAt(after.Outlook, row.After)
		named := schema.Newer(before.Outlook, after.Outlook, row)
		for _, year := range yearsOf(old, now) {
			at := schema.Change{Kind: row.Kind(), Name: named.scope(), Across: strconv.Itoa(year)}
			d.Cell(at, named.Quantity.Column(), old.valueAt(year), now.valueAt(year))
		}
	}
}

// valueAt returns the trend's figure for any year, or a blank if it has none at all.
func (t Trend) valueAt(year int) schema.Value {
	if len(t.Figures) == 0 {
		return schema.Value{}
	}
	figure := t.At(year)
	figure.Value = schema.AsKept(figure.Value)
	return figure.cell()
}

// scope says what a trend is of and for: "Gas", "Gas in High" or "High".
func (t *Trend) scope() string {
	if t.Of != "" && t.Future != "" {
		return t.Of + " in " + t.Future
	}
	return t.Of + t.Future
}

// compareHours gives one change for each column of each weather that differs,
// with a description of the column on either side in place of its many cells.
func compareHours(d *schema.Differ) {
	before, after := &d.Before.(*Case).Hours, &d.After.(*Case).Hours
	oldWeathers, newWeathers := before.Weathers(), after.Weathers()
	profiles := schema.PairBy(before.Profiles, after.Profiles, func(p Profile) string { return words.Fold(p.Name) })
	for _, pair := range schema.PairBy(oldWeathers, newWeathers, func(w Weather) string { return words.Fold(w.Name) }) {
		old, now := elementAt(oldWeathers, pair.Before), elementAt(newWeathers, pair.After)
		at := schema.Change{Kind: pair.Kind(), Name: schema.Newer(oldWeathers, newWeathers, pair).Name}
		compareSeries(d, at, d.Sheet.Column("load"), series{old.Load, old.Weight}, series{now.Load, now.Weight})
		if at.Kind != schema.Changed {
			continue
		}
		if len(old.Weight) == len(now.Weight) {
			compareSeries(d, at, d.Sheet.Column("hours"), series{values: old.Weight}, series{values: now.Weight})
		}
		for _, profile := range profiles {
			at.Kind = profile.Kind()
			compareSeries(d, at, profileColumn(schema.Newer(before.Profiles, after.Profiles, profile).Name),
				series{elementAt(old.Profiles, profile.Before), old.Weight}, series{elementAt(now.Profiles, profile.After), now.Weight})
		}
	}
}

// elementAt returns the zero value for schema.Nowhere.
func elementAt[T any](list []T, i int) (element T) {
	if i == schema.Nowhere {
		return element
	}
	return list[i]
}

// series is one column of one weather. Without weights, its rows count alike.
type series struct{ values, weights []float64 }

func compareSeries(d *schema.Differ, at schema.Change, column *schema.Column, before, after series) {
	if slices.EqualFunc(before.values, after.values, schema.SameNumber) {
		return
	}
	old, now := before.describe(), after.describe()
	if len(before.values) == len(after.values) {
		differing := 0
		for row, v := range before.values {
			if !schema.SameNumber(v, after.values[row]) {
				differing++
			}
		}
		now += " (" + words.Count(differing, "row") + " changed)"
	}
	d.Cell(at, column, plan.Value{Text: old}, plan.Value{Text: now})
}

func (s series) describe() string {
	if len(s.values) == 0 {
		return ""
	}
	highest, mean := math.Inf(-1), 0.0
	for row, v := range s.values {
		share := 1 / float64(len(s.values))
		if s.weights != nil {
			share = s.weights[row] / HoursAYear
		}
		highest, mean = max(highest, v), mean+share*v
	}
	short := func(v float64) string { return words.Typed(words.Round(v, 5)) }
	return strings.Join([]string{words.Count(len(s.values), "row"), "highest " + short(highest), "mean " + short(mean)}, ", ")
}
