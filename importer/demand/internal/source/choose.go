package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
)

// term is a column that is added to demand, or taken off it.
type term struct {
	column *column
	sign   float64
	unit   Unit
}

// figures returns the columns that could be read as a quantity.
func (l *layout) figures() []*column {
	return l.where(func(c *column) bool {
		isEmpty := c.dates+c.clocks+c.numbers+c.words == 0
		isHeaded := l.fields() == 0 || c.number <= int(l.fields())
		return isHeaded && !l.isTime(c) && (c.mostly(c.numbers) || isEmpty && c.name != "")
	})
}

// isPlausible rules out what is clearly not demand. It never prefers one name to
// another: ND beside ENGLAND_WALES_DEMAND is for the user to decide.
func (l *layout) isPlausible(c *column) bool {
	var own string // a title from the left may not be meant for this column
	for _, row := range l.header {
		own += " " + row.At(c.number).String()
	}
	switch {
	case otherWords.in(own):
		return false
	case demandWords.in(c.name):
		return true
	case supplyWords.in(own):
		return false
	case len(unitsIn(own)) > 0:
		return true
	default:
		return c.numbers+c.missing > 0 && !l.isZoneCode(c) && !c.isCalendar() && !c.isCounter()
	}
}

// isCalendar recognises a spare column of months, hours or serial dates.
func (c *column) isCalendar() bool {
	const daysInYear = 366
	if yearWords.in(c.name) || c.highestPeriod <= daysInYear && slices.Concat(monthWords, dayWords, hourWords, minuteWords, periodWords).in(c.name) {
		return c.periods == c.numbers
	}
	return dateWords.in(c.name) && c.mostly(c.serials)
}

// isCounter recognises a column that numbers the rows.
func (c *column) isCounter() bool {
	return c.periods == c.numbers && (c.example == "0" && c.highestPeriod == c.numbers-1 || c.example == "1" && c.highestPeriod == c.numbers)
}

// isZoneCode recognises a column that numbers the zones, unlike one headed Zone 1.
func (l *layout) isZoneCode(c *column) bool {
	isOther := func(word string) bool { return !zoneWords.in(word) }
	return c.name != "" && !slices.ContainsFunc(wordsOf(c.name), isOther)
}

// choose returns the terms of demand, and the names that fit no header. In a table
// with a row for each zone, those may name zones.
func (l *layout) choose(want Request) (terms []term, unknown []string, err error) {
	if l.slots != nil {
		if len(want.Subtract) > 0 {
			return nil, nil, remedy.Add(fmt.Errorf("%s: it has a column for each time of day, so it has none to subtract", l.origin), "leave out %s", remedy.Subtract)
		}
		return []term{{column: l.slots[0].column, sign: 1}}, want.Columns, nil
	}
	for i, name := range slices.Concat(want.Columns, want.Subtract) {
		option, sign := "column", 1.0
		if i >= len(want.Columns) {
			option, sign = "subtract", -1
		}
		switch matches := l.matching(name); {
		case len(matches) == 0 && sign > 0 && len(l.labelColumns()) > 0:
			unknown = append(unknown, name)
		case len(matches) == 0:
			return nil, nil, l.noSuchColumn(option, name)
		case len(matches) > 1 && !strings.Contains(name, "*"):
			return nil, nil, l.ask(option, fmt.Sprintf("%q fits %d columns", name, len(matches)), matches)
		default:
			for _, c := range matches {
				if uses(terms, c) {
					return nil, nil, fmt.Errorf("%s: %s is named twice; name each column once", l.origin, c)
				}
				terms = append(terms, term{column: c, sign: sign})
			}
		}
	}
	if len(unknown) < len(want.Columns) {
		if len(unknown) > 0 {
			return nil, nil, l.noSuchColumn("column", unknown[0])
		}
		return terms, nil, nil
	}
	others := slices.Clone(terms)
	for _, name := range want.Beside {
		for _, c := range l.matching(name) {
			others = append(others, term{column: c})
		}
	}
	only, err := l.onlyPlausible(others)
	if err != nil && len(unknown) > 0 {
		err = l.noSuchColumn("column", unknown[0])
	}
	return slices.Insert(terms, 0, term{column: only, sign: 1}), unknown, err
}

func uses(terms []term, c *column) bool {
	return slices.ContainsFunc(terms, func(t term) bool { return t.column == c })
}

func (l *layout) onlyPlausible(others []term) (*column, error) {
	figures := slices.DeleteFunc(l.figures(), func(c *column) bool { return uses(others, c) })
	plausible := list.Where(figures, l.isPlausible)
	isNamed := func(c *column) bool { return demandWords.in(c.name) }
	if isSupplyTable(figures) && slices.ContainsFunc(plausible, (*column).isPlainDemand) {
		plausible = slices.DeleteFunc(plausible, func(c *column) bool { return !isNamed(c) && !forecastWords.in(c.name) })
	}
	switch {
	case len(plausible) == 1 && (isNamed(plausible[0]) || !slices.ContainsFunc(figures, isNamed)):
		return plausible[0], nil
	case len(plausible) > 1:
		return nil, l.ask("column", fmt.Sprintf("%d columns could be the demand", len(plausible)), plausible)
	case len(figures) > 0:
		return nil, absent{l.ask("column", "no column is clearly the demand", figures)}
	default:
		return nil, noHistory(l.origin, "it has no column of numbers beside its times; check that it is a file of demand")
	}
}

// isSupplyTable recognises a table of generation by fuel. Its other columns are
// links, storage and totals, under names too many to list.
func isSupplyTable(figures []*column) bool {
	fuels := 0
	for _, fuel := range fuelWords { // two zones called Hydro are one word
		if slices.ContainsFunc(figures, func(c *column) bool { return vocabulary{fuel}.in(c.name) }) {
			fuels++
		}
	}
	return fuels > 1
}

// isPlainDemand tells Demand or Total load from the demand of some part.
func (c *column) isPlainDemand() bool {
	isQualifier := func(word string) bool { return !demandWords.in(word) && !plainWords.in(word) }
	return demandWords.in(c.subject()) && !slices.ContainsFunc(wordsOf(c.subject()), isQualifier)
}

// matching finds a name as a whole header, else as a pattern with a * for any text,
// else as a column's letters, else as part of a header.
func (l *layout) matching(name string) []*column {
	figures, folded := l.figures(), table.Fold(name)
	name = strings.TrimSpace(name)
	byLetters := func(c *column) bool {
		letters := table.ColumnName(c.number)
		return letters == name || len(letters) == 1 && strings.EqualFold(letters, name)
	}
	pattern := regexp.MustCompile("(?i)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(name, "")), `\*`, ".*") + "$")
	isLetters := slices.ContainsFunc(l.columns, byLetters)
	for _, test := range []func(*column) bool{
		func(c *column) bool { return c.name == name && name != "" },
		func(c *column) bool { return strings.Contains(name, "*") && pattern.MatchString(c.name) },
		func(c *column) bool { return table.Fold(c.name) == folded && folded != "" },
		func(c *column) bool {
			return folded != "" && slices.ContainsFunc(c.titles, func(title string) bool { return table.Fold(title) == folded })
		},
		// In a wide table, DE is both a column's letters and a word of some headers.
		func(c *column) bool {
			return byLetters(c) || isLetters && len(name) > 1 && slices.Contains(wordsOf(c.name), folded)
		},
		func(c *column) bool {
			return !isLetters && folded != "" && strings.Contains(table.Fold(c.name), folded)
		},
	} {
		if matches := list.Where(figures, test); len(matches) > 0 {
			return matches
		}
	}
	return nil
}

func (l *layout) noSuchColumn(option, name string) error {
	return absent{l.ask(option, fmt.Sprintf("no column of numbers is called %q", name), l.figures())}
}

func (l *layout) ask(option, reason string, columns []*column) *ChoiceError {
	q := &ChoiceError{Option: option, Place: l.origin.String(), Reason: reason}
	for _, c := range columns {
		choice := Choice{Value: c.name, Name: c.name, Letter: table.ColumnName(c.number), Example: c.example}
		if c.name == "" || len(l.where(func(other *column) bool { return other.name == c.name })) > 1 {
			choice.Value = choice.Letter
		}
		q.Choices = append(q.Choices, choice)
	}
	return q
}
