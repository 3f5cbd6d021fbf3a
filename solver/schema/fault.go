package schema

import (
	"fmt"
	"math"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Nowhere is the Row or Band of a Fault that has none.
const Nowhere = -1

// Fault is something wrong, or probably wrong, at a place in a case.
type Fault struct {
	Sheet string
	Row   int // counts the rows that the case keeps, from 0
	Band  int // in a one-year case, the band concerned on Scenarios and Heat rates

	// Column is a column's name, or the header of one that runs across. It is
	// blank for the row or the sheet as a whole.
	Column string

	Subject string // the row in words, such as `plant "Quay"`; may be blank
	Message string

	// Repeats is the earlier row of which this one is a duplicate, counted from 1, or zero.
	Repeats int

	// IsRemark marks a warning about something that is usually meant, and so is not counted among those that can change the cost.
	IsRemark bool
}

// String gives the sheet, the subject and the message.
func (f Fault) String() string {
	if f.Subject == "" {
		return fmt.Sprintf("%s: %s", f.Sheet, f.Message)
	}
	return fmt.Sprintf("%s, %s: %s", f.Sheet, f.Subject, f.Message)
}

// InvalidError lists every rule that a case breaks, up to 10,000 on a sheet.
type InvalidError struct {
	Faults []Fault
}

func (e *InvalidError) Error() string { return strings.Join(list.Map(e.Faults, Fault.String), "\n") }

// Subject names a row by its keys, as in `plant "Quay"`.
func (s *Sheet) Subject(c Case, row int) string {
	if row == Nowhere {
		return ""
	}
	var parts []string
	for _, key := range s.Columns[:s.Keys] {
		switch v := key.Value(c, row); {
		case v.Number.Set:
			parts = append(parts, key.Name+" "+v.String())
		case v.Text != "":
			parts = append(parts, fmt.Sprintf("%s %q", key.Name, v.Text))
		}
	}
	return strings.Join(parts, ", ")
}

// Review collects the faults of a case.
type Review struct {
	Case   Case
	Faults []Fault
	counts map[string]int
}

// maxFaults bounds the memory that a sheet of a million bad numbers can take.
const maxFaults = 10_000

// Add records a fault, unless its sheet has too many already.
func (r *Review) Add(fault Fault) {
	if r.counts == nil {
		r.counts = map[string]int{}
	}
	r.counts[fault.Sheet]++
	if r.counts[fault.Sheet] <= maxFaults {
		r.Faults = append(r.Faults, fault)
	}
}

// Notef records a fault in a row of a sheet, or Nowhere on it.
func (r *Review) Notef(sheet *Sheet, row int, column, format string, args ...any) {
	r.Add(Fault{sheet.Name, row, Nowhere, column, sheet.Subject(r.Case, row), fmt.Sprintf(format, args...), 0, false})
}

// CheckSheet checks what follows from a sheet's description: that each row has
// a name of its own, and that each number in a named column is in range.
func (r *Review) CheckSheet(sheet *Sheet) {
	if sheet.Keys > 0 {
		r.checkKeys(sheet)
	}
	for _, column := range sheet.Columns {
		if column.Numeric() {
			r.CheckRange(sheet, column)
		}
	}
}

// CheckRange checks that each number in a column is in range.
func (r *Review) CheckRange(sheet *Sheet, column *Column) {
	for row := range sheet.Len(r.Case) {
		if n := column.Value(r.Case, row).Number; n.Set {
			if err := column.Check(n.Value); err != nil {
				r.Notef(sheet, row, column.Name, "%v", err)
			}
		}
	}
}

// NameTaken is the message for a row that has the name of an earlier one.
const NameTaken = "two rows have this name; rename or delete one of them"

func (r *Review) checkKeys(sheet *Sheet) {
	firstRow := make(map[string]int, sheet.Len(r.Case))
rows:
	for row := range sheet.Len(r.Case) {
		for _, key := range sheet.Columns[:sheet.Keys] {
			if key.Required && strings.TrimSpace(key.Value(r.Case, row).String()) == "" {
				r.Notef(sheet, row, key.Name, "%s is blank; give the row a name", key.Name)
				continue rows
			}
		}
		key := sheet.Key(r.Case, row)
		switch first, taken := firstRow[key]; {
		case !taken:
			firstRow[key] = row
		case sheet.Keys == 1:
			r.Add(Fault{sheet.Name, row, Nowhere, sheet.Columns[0].Name, sheet.Subject(r.Case, row), NameTaken, first + 1, false})
		default:
			r.Add(Fault{sheet.Name, row, Nowhere, "", sheet.Subject(r.Case, row), "two rows are for the same thing; join them, or delete one", first + 1, false})
		}
	}
}

// Key returns a text that is the same for rows with the same keys, in any case.
func (s *Sheet) Key(c Case, row int) (key string) {
	for i, column := range s.Columns[:s.Keys] {
		if i > 0 {
			key += "\n" // no folded name has one
		}
		key += words.Fold(column.Value(c, row).String())
	}
	return key
}

// CheckProbabilities returns an error unless the sum of a distribution's
// probabilities is 1. A sum that is NaN is left to be reported at its cell.
func CheckProbabilities(sum float64) error {
	if math.Abs(sum-1) > ProbabilityTolerance {
		return fmt.Errorf("the probabilities add up to %s; correct them so that they add up to 1 (or 100%%)", words.Typed(sum))
	}
	return nil
}
