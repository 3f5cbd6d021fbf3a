package plan

import (
	"fmt"
	"strings"
)

// Nowhere is the Row or Band of a Fault that has none.
const Nowhere = -1

// Fault is something wrong, or probably wrong, at a place in a case.
type Fault struct {
	Sheet Sheet

	// Row indexes the sheet's slice in the Case. On Heat rates that is Plants,
	// and on Scenarios by band it is the Levels of Band.
	Row int

	// Band is the band concerned, on Scenarios and Heat rates.
	Band int

	Column  string // blank: the row or the sheet as a whole
	Subject string // the row in words, such as `plant "Quay"`; may be blank
	Message string
}

// Warning returns one of Case.Warnings with its row named in words, not by cell.
func (f Fault) Warning() Warning {
	warning := Warning{Sheet: string(f.Sheet), Message: f.Message, AffectsCost: true}
	if f.Subject != "" {
		warning.Message = f.Subject + ": " + f.Message
	}
	return warning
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

func (e *InvalidError) Error() string {
	lines := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}

// review collects the faults of a case.
type review struct {
	*Case
	faults []Fault
	counts map[Sheet]int
}

// maxFaults bounds the memory that a sheet of a million bad numbers can take.
const maxFaults = 10_000

func (r *review) note(sheet Sheet, row int, column, format string, args ...any) {
	r.noteInBand(sheet, row, Nowhere, column, format, args...)
}

func (r *review) noteInBand(sheet Sheet, row, band int, column, format string, args ...any) {
	if r.counts == nil {
		r.counts = map[Sheet]int{}
	}
	if r.counts[sheet]++; r.counts[sheet] > maxFaults {
		return
	}
	r.faults = append(r.faults, Fault{
		Sheet: sheet, Row: row, Band: band, Column: column,
		Subject: r.subject(sheet, row, band), Message: fmt.Sprintf(format, args...),
	})
}

func (r *review) subject(sheet Sheet, row, band int) string {
	var parts []string
	name := func(column *Column, text string) {
		if text != "" {
			parts = append(parts, fmt.Sprintf("%s %q", column.Name, text))
		}
	}
	switch {
	case row == Nowhere || sheet == SheetCase:
	case sheet == SheetHeatRates:
		name(plantColumns[0], r.Plants[row].Name)
	case sheet != SheetScenarios:
		key := sheets[sheet].columns[0]
		name(key, key.Text(r.Case, row))
	case r.Joint():
		name(scenarioColumn, r.Scenarios[row].Name)
	}
	if band != Nowhere {
		name(bandColumns[0], r.Bands[band].Name)
	}
	return strings.Join(parts, ", ")
}
