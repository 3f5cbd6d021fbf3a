// Package header finds the header of a table, and matches its titles to the
// columns of a schema, in the many ways that people write them.
package header

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// Match is what a title stands for.
type Match struct {
	Column *schema.Column
	Across int // see Vocabulary.Across; schema.Nowhere for a named column
	Title  string
	Rank   int // of the synonym that the title is; zero for a name or an alias

	Unit    table.Unit
	HasUnit bool

	// Doubt says why the title may not mean this column. Such a match is an error,
	// unless the column is also there under a better title.
	Doubt string
}

// Vocabulary is the set of titles that a sheet's columns may have.
type Vocabulary struct {
	// Across, if set, recognises the titles that a case itself supplies: its bands,
	// years or profiles. It returns a number for each, or a nil column for any other.
	Across func(name string) (int, *schema.Column)

	// Group is the column whose name may stand over all of those.
	Group *schema.Column

	columns  []*schema.Column
	names    map[string]*schema.Column
	synonyms map[string][]synonym

	// stems are names without their unit. "cost" is cost_per_mw or cost_per_mwh
	// according to the unit that follows it.
	stems map[string][]*schema.Column
}

// NewVocabulary returns the titles of some columns, and of their substitutes.
func NewVocabulary(columns []*schema.Column) *Vocabulary {
	v := &Vocabulary{columns: columns, names: map[string]*schema.Column{}, synonyms: map[string][]synonym{}, stems: map[string][]*schema.Column{}}
	for _, column := range columns {
		v.addSynonyms(column)
		for _, name := range Spellings(column.Name, column.Aliases) {
			v.names[name] = column
			if stem := unitSuffix.ReplaceAllString(name, ""); stem != name {
				v.stems[stem] = append(v.stems[stem], column)
			}
		}
	}
	for _, s := range Substitutes {
		if v.Named(s.Target) != nil {
			v.names[table.Fold(s.Name)] = s.Column
			v.addSynonyms(s.Column)
		}
	}
	return v
}

var unitSuffix = regexp.MustCompile(`(?:permwh?|perfuel|mw)$`)

// Spellings returns a name and its aliases, folded.
func Spellings(name string, aliases []string) []string {
	return list.Map(append([]string{name}, aliases...), table.Fold)
}

// IsSkipped reports whether a title bears the mark by which a user says that it is not to be read.
var IsSkipped = regexp.MustCompile(`(?i)[(\[]\s*(?:skip|skipped|ignored?|unused|not used)\s*[)\]]`).MatchString

// Named returns the column that a whole title is the name or an alias of, or nil.
func (v *Vocabulary) Named(title string) *schema.Column { return v.names[table.Fold(title)] }

// Match returns what a title stands for, or nil.
func (v *Vocabulary) Match(title string) *Match { return v.MatchAs(title, false) }

// MatchAs is Match, but takes a band's name before a column's if preferAcross is set.
func (v *Vocabulary) MatchAs(title string, preferAcross bool) *Match {
	if IsSkipped(title) {
		return nil
	}
	m := v.matchName(title, preferAcross)
	if m == nil {
		return v.matchSynonym(title)
	}
	if m.Column.Unit == schema.UnitTonnesPerFuel && units.IsPerMWhOfOutput(title) {
		m.Column = Intensity
	}
	return m
}

func (v *Vocabulary) matchName(title string, preferAcross bool) (doubtful *Match) {
	for _, split := range table.Splits(title) {
		for _, m := range v.named(split.Name, preferAcross) {
			m.Title = title
			switch {
			case !m.readRest(split):
			case m.Doubt == "":
				return m
			case doubtful == nil:
				doubtful = m
			}
		}
		for _, column := range v.stems[table.Fold(split.Name)] {
			unit, err := table.ParseUnit(split.Rest)
			if err == nil && units.Fits(unit, column.Unit) && units.NamesMeasure(unit, column.Unit) {
				return &Match{Column: column, Across: schema.Nowhere, Title: title, Unit: unit, HasUnit: true}
			}
		}
	}
	return doubtful
}

func (v *Vocabulary) named(name string, preferAcross bool) (matches []*Match) {
	if column := v.Named(name); column != nil {
		matches = append(matches, &Match{Column: column, Across: schema.Nowhere})
	}
	if v.Across != nil {
		if index, column := v.Across(name); column != nil {
			matches = append(matches, &Match{Column: column, Across: index})
		}
	}
	if preferAcross {
		slices.Reverse(matches)
	}
	return matches
}

// readRest takes in what follows a name in its title, and reports whether the
// title can still be that column's.
func (m *Match) readRest(split table.Split) bool {
	if split.Rest == "" {
		return true
	}
	name, own := m.Column.Name, m.Column.Unit
	unit, err := table.ParseUnit(split.Rest)
	switch {
	case !m.Column.Numeric(), own == schema.UnitOfRow:
		return split.Bracketed && (err != nil || unit.IsZero())
	case !split.Bracketed && (err != nil || len(unit.Of)+len(unit.Per) == 0):
		return false
	case err != nil:
		m.Doubt = fmt.Sprintf("%v; give %s in %s, and name that or no unit", err, name, own)
	case !units.Fits(unit, own):
		m.Doubt = fmt.Sprintf("%s is not a unit for %s, which is in %s; convert the figures, or move them to the right column", typed.Quote(split.Rest), name, own)
	case (name == "capital_cost_per_mw" || name == "fom_per_mw") && len(unit.Of) > 0 && !units.IsPer(unit, table.Power) && !strings.Contains(table.Fold(split.Name), "mw"):
		m.Doubt = fmt.Sprintf("this could be for a whole unit or for each MW; give %s for each MW or kW, and say which, as in ($/kW)", name)
	default:
		m.Unit, m.HasUnit = unit, !unit.IsZero()
	}
	return true
}
