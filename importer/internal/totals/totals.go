// Package totals tells a row that sums up a table from a row of its data. A label
// raises the question, and the figures decide it.
package totals

import (
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// Kind says what a table's rows are, which bears on what a total of them looks like.
type Kind int

// The kinds.
const (
	Other      Kind = iota
	Fleet           // plants
	Candidates      // which are seldom added up
	Levels          // of demand, several to a band
	Scenarios       // whole futures, of which an average may be one
	Hours           // of load, which have no names
)

// Verdict is what a row is taken for.
type Verdict int

// The verdicts.
const (
	Data     Verdict = iota
	OddName          // data, although it is named like a total
	Total            // its figures bear its label out
	Unsure           // its figures sum up the rows above, but it may be data
	Mismatch         // it is shaped like a total, but its figures are not the sums
)

// Table follows the rows of a table from top to bottom.
type Table struct {
	Kind           Kind
	Texts, Figures []int // the sheet's columns that hold each
	Probability    int   // the sheet's column that holds it, or zero

	Read func(table.Cell) (float64, bool)

	// IsName, if set, reports whether another sheet uses a label as a name.
	IsName func(label string, addsUp bool) bool

	kept    int
	last    table.Row     // of those kept
	tallies []columnTally // parallel to Figures
}

// Keep counts a row as data.
func (t *Table) Keep(row table.Row) {
	t.start()
	for i, at := range t.Figures {
		cell := row.At(at)
		if v, ok := t.Read(cell); ok {
			t.tallies[i].add(v, cell, row.Hidden)
		}
	}
	t.kept++
	t.last = row
}

func (t *Table) start() {
	if t.tallies == nil {
		t.tallies = make([]columnTally, len(t.Figures))
	}
}

func (t *Table) filled(row table.Row) int {
	isFilled := func(at int) bool { return row.At(at).Kind != table.Blank }
	return list.Count(t.Texts, isFilled) + list.Count(t.Figures, isFilled)
}

func (t *Table) holdsDemand() bool { return t.Kind == Levels || t.Kind == Scenarios || t.Kind == Hours }

// Judge decides on a row that has a total's label, or that closes the table with none.
func (t *Table) Judge(row table.Row, label table.Cell, below []table.Row) Verdict {
	t.start()
	kind, plain := totalWords[typed.BareLabel(label.String())]
	found := t.compare(row, kind)
	sure, doubt := t.weigh(row, label, below, found)
	switch {
	case sure:
		for i := 0; i < len(t.tallies) && kind == sumOf; i++ {
			t.tallies[i].recent = 0
		}
		return Total
	case doubt && found.exact():
		return Unsure
	case doubt:
		return Mismatch
	case plain && (t.Kind == Fleet || t.Kind == Candidates) && !t.IsDescribed(row, label):
		return OddName
	default:
		return Data
	}
}

// weigh says whether a row is surely a total, or may be one.
func (t *Table) weigh(row table.Row, label table.Cell, below []table.Row, found likeness) (sure, doubt bool) {
	const hoursInDay = 24 // a few slices of load may well add up to the next
	kind, plain := totalWords[typed.BareLabel(label.String())]
	named, several := label.Kind != table.Blank, t.kept > 1
	addsUp := found.figures == 0 || t.kept > 0 && (found.decisive > 0 || kind == sumOf && found.plausible(kind))
	switch {
	case t.IsName != nil && t.IsName(label.Text, addsUp):
		return false, false
	case t.Kind == Hours && !named:
		return t.kept >= hoursInDay && found.decisive > 0 && found.largest > 0, false
	case t.Kind == Hours && t.labelsHours(label, kind, below):
		return false, false
	case (t.Kind == Levels || t.Kind == Scenarios) && kind != sumOf:
		// An average year is a scenario, unless it alone has no probability.
		return t.Probability > 0 && several && row.At(t.Probability).Kind == table.Blank && found.within == found.figures,
			t.Probability == 0 && t.Kind == Scenarios && several && found.exact()
	case IsPlaceName(label.String()):
		return false, several && found.exact() && !t.IsDescribed(row, label)
	case named && t.IsDescribed(row, label):
		return several && found.exact() && kind == sumOf, false
	case found.figures == 0:
		return plain, false
	case found.exact() && (several || kind == sumOf && (plain || named && t.isSparse(row))):
		return true, false
	case !named, t.hasOwnProbability(row), t.Kind == Candidates && found.tooSmall(kind):
		return false, false
	default:
		return several && found.partly(kind, plain), t.mayBeStale(row, label, below, found)
	}
}

// labelsHours reports whether a word such as Average names a weather or marks an
// hour: its neighbour shares it, or it is no sum and the hours go on below it.
func (t *Table) labelsHours(label table.Cell, kind statistic, below []table.Row) bool {
	isShared := func(row table.Row) bool { return strings.EqualFold(row.At(int(label.Column)).Text, label.Text) }
	isUnlabelled := func(row table.Row) bool {
		_, found := t.Label(row)
		return !found
	}
	return isShared(t.last) || len(below) > 0 && isShared(below[0]) || kind != sumOf && slices.ContainsFunc(below, isUnlabelled)
}

// hasOwnProbability reports whether a scenario's probability is not the whole, as
// that of a total is.
func (t *Table) hasOwnProbability(row table.Row) bool {
	const shortSum = 0.1 // a total may show that the probabilities do not add up
	p, ok := t.Read(row.At(t.Probability))
	return t.Kind == Scenarios && ok && math.Abs(p-1) > shortSum && math.Abs(p/100-1) > shortSum
}

// mayBeStale judges by its shape a row whose figures are not the sums: a total is
// larger than the rows that it adds up, and leaves columns blank.
func (t *Table) mayBeStale(row table.Row, label table.Cell, below []table.Row, found likeness) bool {
	kind, plain := totalWords[typed.BareLabel(label.String())]
	if t.kept == 0 { // it may stand over the rows that it adds up
		rest := Table{Figures: t.Figures, Read: t.Read}
		rest.start()
		for _, other := range below {
			rest.Keep(other)
		}
		found = rest.compare(row, kind)
		isBare := len(below) > 0 && (t.filled(row) < t.filled(below[0]) || t.Kind == Hours && kind == sumOf)
		return plain && isBare && found.plausible(kind) && (t.Kind != Candidates || !found.tooSmall(kind))
	}
	plainSum, largest := plain && kind == sumOf, found.largest == found.figures
	if kind != sumOf {
		return t.kept > 1 && t.isSparse(row) && found.plausible(kind)
	}
	return t.isSparse(row) && (plainSum && found.plausible(kind) || largest) || plainSum && largest && (len(below) == 0 || t.Kind == Hours)
}

// isSparse reports whether a row fills fewer columns than the data above it.
func (t *Table) isSparse(row table.Row) bool { return t.filled(row) < t.filled(t.last) }
