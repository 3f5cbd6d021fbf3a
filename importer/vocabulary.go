package importer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// vocabulary is the set of titles that a sheet's columns may have.
type vocabulary struct {
	columns []*plan.Column
	names   map[string]*plan.Column

	// stems are names without their unit. "cost" is cost_per_mw or cost_per_mwh
	// according to the unit that follows it.
	stems map[string][]*plan.Column

	synonyms map[string][]synonym

	bands      map[string]int // nil unless the sheet can have a column for each band
	bandColumn *plan.Column
}

func (r *reader) vocabulary(sheet plan.Sheet) *vocabulary {
	v := &vocabulary{columns: sheet.Columns(), names: map[string]*plan.Column{}, stems: map[string][]*plan.Column{}, synonyms: map[string][]synonym{}}
	for _, column := range v.columns {
		v.addSynonyms(column)
		for _, name := range spellings(column.Name, column.Aliases) {
			v.names[name] = column
		}
		for _, name := range spellings(column.Name, column.Aliases) {
			for _, suffix := range []string{"permwh", "permw", "perfuel", "mw"} {
				if stem, found := strings.CutSuffix(name, suffix); found {
					v.stems[stem] = append(v.stems[stem], column)
					break
				}
			}
		}
	}
	for _, s := range substitutes {
		if sheet.Column(s.target) != nil {
			v.names[table.Fold(s.Name)] = s.Column
			v.addSynonyms(s.Column)
		}
	}
	switch sheet {
	case plan.SheetScenarios:
		v.bands, v.bandColumn = r.bands, sheet.Column("demand_mw")
	case plan.SheetHeatRates:
		v.bands, v.bandColumn = r.bands, plan.SheetPlants.Column("heat_rate")
	}
	return v
}

// match returns the field that a title stands for, or nil. A band's name is
// taken before a column's if preferBand is set.
func (v *vocabulary) match(title string, preferBand bool) *field {
	if skipMark.MatchString(title) {
		return nil
	}
	f := v.matchName(title, preferBand)
	if f == nil {
		return v.matchSynonym(title)
	}
	if f.column.Unit == plan.UnitTonnesPerFuel && electricEnergy.MatchString(title) {
		f.column = intensityColumn
	}
	return f
}

func (v *vocabulary) matchName(title string, preferBand bool) *field {
	var doubtful *field
	for _, split := range table.Splits(title) {
		for _, f := range v.named(split.Name, preferBand) {
			if !readRest(f, split) {
				continue
			}
			if f.title = title; f.doubt == "" {
				return f
			} else if doubtful == nil {
				doubtful = f
			}
		}
		if f := v.matchStem(split); f != nil {
			f.title = title
			return f
		}
	}
	return doubtful
}

func (v *vocabulary) named(name string, preferBand bool) []*field {
	var fields []*field
	if column := v.names[table.Fold(name)]; column != nil {
		fields = append(fields, &field{column: column, band: plan.Nowhere})
	}
	if j, found := v.bands[plan.FoldName(name)]; found {
		fields = append(fields, &field{column: v.bandColumn, band: j})
	}
	if preferBand {
		slices.Reverse(fields)
	}
	return fields
}

// readRest takes in what follows a name in its title, and reports whether the
// title can still be that field's.
func readRest(f *field, split table.Split) bool {
	if split.Rest == "" {
		return true
	}
	unit, err := table.ParseUnit(split.Rest)
	switch {
	case !f.column.Numeric():
		return split.Bracketed && (err != nil || unit.IsZero())
	case !split.Bracketed && (err != nil || len(unit.Of)+len(unit.Per) == 0):
		return false
	case err != nil:
		f.doubt = fmt.Sprintf("%v; give %s in %s, and name that or no unit", err, f.column.Name, f.column.Unit)
	case !fits(unit, f.column):
		f.doubt = fmt.Sprintf("%s is not a unit for %s, which is in %s; convert the figures, or move them to the right column", quote(split.Rest), f.column.Name, f.column.Unit)
	default:
		f.unit, f.hasUnit = unit, !unit.IsZero()
	}
	return true
}

func (v *vocabulary) matchStem(split table.Split) *field {
	for _, column := range v.stems[table.Fold(split.Name)] {
		unit, err := table.ParseUnit(split.Rest)
		if err == nil && fits(unit, column) && namesMeasure(unit, column) {
			return &field{column: column, band: plan.Nowhere, unit: unit, hasUnit: true}
		}
	}
	return nil
}

// nearMiss returns an absent column that an unknown title was probably meant
// for. Figures says whether the title stands over numbers.
func (v *vocabulary) nearMiss(title string, figures bool, absent func(*plan.Column) bool) *plan.Column {
	var names, starts []string // the title without its unit, and without any of its last words
	for _, split := range table.Splits(title) {
		starts = append(starts, table.Fold(split.Name))
		_, err := table.ParseUnit(split.Rest)
		stemmed := v.stems[table.Fold(split.Name)]
		if i := slices.IndexFunc(stemmed, absent); i >= 0 && figures && split.Bracketed && err != nil {
			return stemmed[i] // "Unit (hp)" is unit_mw, in a unit that is not known
		}
		if err == nil || split.Bracketed {
			names = append(names, table.Fold(split.Name))
		}
	}
	for _, column := range v.columns {
		if !absent(column) {
			continue
		}
		for i, known := range spellings(column.Name, column.Aliases) {
			own, alike := i == 0, figures == column.Numeric()
			slip := func(name string) bool { return name != known && table.NearMiss(name, known) }
			if (own || alike) && slices.ContainsFunc(names, slip) {
				return column
			}
			if figures && alike && (slices.Contains(starts, known) || own && overlaps(names, known)) {
				return column
			}
		}
	}
	return nil
}

// isSlipFor reports whether a title is a column's name, misspelt.
func isSlipFor(title string, column *plan.Column) bool {
	return column != nil && table.NearMiss(bareLabel(title), table.Fold(column.Name))
}

// overlaps reports whether a name holds a known one among other words, as
// "Summer availability" does, or is a part of it, as "Avail." and "Limit" are.
func overlaps(names []string, known string) bool {
	const shortest = len("limit")
	return slices.ContainsFunc(names, func(name string) bool {
		return strings.Contains(name, known) || (len(name) >= shortest || name == "co2") && (strings.HasPrefix(known, name) || strings.HasSuffix(known, name))
	})
}
