package units

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// unitPhrase finds where a note may go on to name a unit.
var unitPhrase = regexp.MustCompile(`(?i)(?:\bin\s+|\bunits?\s*:|単位\s*[:は]?|[(\[,;])\s*`)

// notUnits are likelier an item of a list, a turbine or a state than billions,
// cents or millions.
var notUnits = []string{"b", "B", "CT", "MN"}

// InNote returns the units that a title or a note names, as in "All costs in $k".
func InNote(note string) []table.Unit {
	note = norm.NFKC.String(note)
	phrases := []string{note}
	for _, match := range unitPhrase.FindAllStringIndex(note, -1) {
		phrase, _, _ := strings.Cut(note[match[1]:], ")")
		words := strings.Fields(phrase)
		// Take as many words as make a unit: "in $k unless stated".
		for n := min(len(words), 4); n > 0; n-- {
			if _, err := table.ParseUnit(strings.Join(words[:n], " ")); err == nil {
				phrases = append(phrases, strings.Join(words[:n], " "))
				break
			}
		}
	}
	units := closingUnit(note)
	for _, phrase := range phrases {
		unit, err := table.ParseUnit(phrase)
		letters := strings.Trim(phrase, "()[] .,;:")
		// (c) is an item of a list, not cents; 1,000 is a figure.
		isWord := len(letters) > 1 && !typed.IsFigure(table.Cell{Kind: table.Text, Text: letters})
		if err == nil && !slices.Contains(notUnits, letters) && (isWord || typed.IsThousands(letters)) {
			units = append(units, unit)
		}
	}
	return units
}

// notAUnitAfter ends the words before a unit that is not the table's own, as in
// "Includes 2 GW" or "Converted from kW".
var notAUnitAfter = regexp.MustCompile(`(?i)(?:\b\d{1,3}|\bfrom|\bper|\bnot)$`)

// closingUnit returns the unit that ends a note such as "Demand GW", if any.
// With nothing to introduce it, it must be unmistakable: CT is no cent.
func closingUnit(note string) []table.Unit {
	for _, split := range slices.Backward(table.Splits(note)) {
		unit, err := table.ParseUnit(strings.TrimLeft(split.Rest, "/ は"))
		if err != nil || len(unit.Of) != 1 {
			continue
		}
		of := unit.Of[0]
		plain := of.Currency != "" || (of.Quantity == table.Power || of.Quantity == table.Energy) && of.Size >= 1e-3
		if !plain || notAUnitAfter.MatchString(split.Name) {
			return nil
		}
		return []table.Unit{unit}
	}
	return nil
}

// Over returns the unit that ends a title over a group of columns, if any.
func Over(text string) *table.Unit {
	splits := append(table.Splits(text), table.Split{Rest: text})
	for _, split := range slices.Backward(splits) {
		if unit, err := table.ParseUnit(split.Rest); err == nil && len(unit.Of) > 0 && len(split.Rest) > 1 {
			return &unit
		}
	}
	return nil
}

// Rescales reports whether a unit named in a note would change the figures of a
// column whose title names no unit, other than the MW in its name.
func Rescales(unit table.Unit, own schema.Unit, title string) bool {
	counts := Counts(own)
	saysMW := counts != table.Money && strings.Contains(table.Fold(title), "mw")
	c, ok := cast(unit, own)
	return ok && c.factor != 1 && !saysMW && counts != table.Share && counts != table.Time
}
