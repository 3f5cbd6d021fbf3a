package schema

import (
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// ChangeKind says whether a cell's row is in the first case, the second or both.
type ChangeKind string

// The kinds of change.
const (
	Added   ChangeKind = "added"
	Removed ChangeKind = "removed"
	Changed ChangeKind = "changed"
)

// Change is one cell that differs between two cases. A row that only one of them
// has gives a Change for each of its filled cells.
type Change struct {
	Kind     ChangeKind
	Sheet    *Sheet
	Name     string // of the row; blank for a setting
	Across   string // the band or the year, on a sheet that has a column for each
	Column   *Column
	Old, New Value
}

// Diff lists the inputs that differ between two valid cases of one model, sheet
// by sheet. Rows are matched by their keys, so their order is no change. Nor is
// the case's name, or writing out the number that a blank stands for.
func Diff(before, after Case) []Change {
	d := Differ{Before: before, After: after}
	for _, sheet := range after.Schema().Sheets {
		d.Sheet = sheet
		switch {
		case sheet.Compare != nil:
			sheet.Compare(&d)
		case sheet.Settings:
			d.row(Changed, Pair{0, 0})
		default:
			for _, row := range d.Pairs(sheet) {
				d.row(row.Kind(), row)
			}
		}
	}
	return d.changes
}

// Differ collects the changes between two cases, for Sheet.Compare.
type Differ struct {
	Before, After Case
	Sheet         *Sheet // the one being compared

	changes []Change
}

// Pair is one row's place in each of two cases. One of the two may be Nowhere.
type Pair struct{ Before, After int }

// Kind says which of the cases have the row.
func (p Pair) Kind() ChangeKind {
	switch {
	case p.Before == Nowhere:
		return Added
	case p.After == Nowhere:
		return Removed
	default:
		return Changed
	}
}

// Newer returns the row of a pair as the second case has it, or else as the first did.
func Newer[T any](before, after []T, row Pair) T {
	if row.After == Nowhere {
		return before[row.Before]
	}
	return after[row.After]
}

// PairBy pairs rows that have the same key: in the order of after, and then
// those that it has lost.
func PairBy[T any](before, after []T, key func(T) string) []Pair {
	unpaired := make(map[string]int, len(before))
	for i, row := range before {
		unpaired[key(row)] = i
	}
	pairs := make([]Pair, 0, len(after))
	kept := make([]bool, len(before))
	for j, row := range after {
		pairs = append(pairs, Pair{Nowhere, j})
		if i, found := unpaired[key(row)]; found {
			pairs[j].Before, kept[i] = i, true
		}
	}
	for i := range before {
		if !kept[i] {
			pairs = append(pairs, Pair{i, Nowhere})
		}
	}
	return pairs
}

// Pairs pairs the rows of a sheet by their keys.
func (d *Differ) Pairs(sheet *Sheet) []Pair {
	keys := func(c Case) (keys []string) {
		for row := range sheet.Len(c) {
			keys = append(keys, sheet.Key(c, row))
		}
		return keys
	}
	return PairBy(keys(d.Before), keys(d.After), func(key string) string { return key })
}

// Name returns a row's keys, in their newer spelling.
func (d *Differ) Name(sheet *Sheet, row Pair) string {
	c, at := d.After, row.After
	if at == Nowhere {
		c, at = d.Before, row.Before
	}
	keys := list.Map(sheet.Columns[:sheet.Keys], func(key *Column) string { return key.Value(c, at).String() })
	return strings.Join(slices.DeleteFunc(keys, func(key string) bool { return key == "" }), ", ")
}

// CompareInPlace is the Compare of a sheet on which a missing row is the same as
// one that is blank, so that no row is ever added or removed.
func CompareInPlace(d *Differ) {
	for _, row := range d.Pairs(d.Sheet) {
		d.row(Changed, row)
	}
}

// row compares the named columns of a row, and records its changes as of a kind.
func (d *Differ) row(kind ChangeKind, row Pair) {
	at := Change{Kind: kind, Name: d.Name(d.Sheet, row)}
	for _, column := range d.Sheet.Values() {
		value := func(c Case, row int) Value {
			switch {
			case row == Nowhere:
				return Value{}
			case kind == Changed && column.Default.Set:
				return Value{Number: column.Number(c, row)}
			default:
				return column.Value(c, row)
			}
		}
		before, after := value(d.Before, row.Before), value(d.After, row.After)
		isReference := !d.Sheet.Settings && !column.Numeric()
		if !isReference || words.Fold(before.Text) != words.Fold(after.Text) {
			d.Cell(at, column, before, after)
		}
	}
}

// Cell records a change of a column at a place, if the two values differ.
func (d *Differ) Cell(at Change, column *Column, before, after Value) {
	if before.Text != after.Text || before.Number.Set != after.Number.Set || !SameNumber(before.Number.Value, after.Number.Value) {
		d.changes = append(d.changes, Change{at.Kind, d.Sheet, at.Name, at.Across, column, before, after})
	}
}

// SameNumber overlooks what a spreadsheet's rounding, or scaling probabilities
// that were added up in another order, does to the last digits.
func SameNumber(a, b float64) bool {
	const noise = 1e-13
	return math.Abs(a-b) <= noise*max(math.Abs(a), math.Abs(b))
}
