package header

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// NearMiss returns an absent column that an unknown title was probably meant
// for. Figures says whether the title stands over numbers.
func (v *Vocabulary) NearMiss(title string, figures bool, absent func(*schema.Column) bool) *schema.Column {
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
		for i, known := range Spellings(column.Name, column.Aliases) {
			own, alike := i == 0, figures == column.Numeric()
			slip := func(name string) bool { return name != known && words.IsSlip(name, known) }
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

// IsSlipFor reports whether a title is a column's name, misspelt.
func IsSlipFor(title string, column *schema.Column) bool {
	return column != nil && words.IsSlip(typed.BareLabel(title), table.Fold(column.Name))
}

// overlaps reports whether a name holds a known one among other words, as
// "Summer availability" does, or is a part of it, as "Avail." and "Limit" are.
func overlaps(names []string, known string) bool {
	const shortest = len("limit")
	return slices.ContainsFunc(names, func(name string) bool {
		return strings.Contains(name, known) || (len(name) >= shortest || name == "co2") && (strings.HasPrefix(known, name) || strings.HasSuffix(known, name))
	})
}
