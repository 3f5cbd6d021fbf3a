package plan

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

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
	Repeats int // see schema.Fault
}

func releasedFault(f schema.Fault) Fault {
	return Fault{Sheet(f.Sheet), f.Row, f.Band, f.Column, f.Subject, f.Message, f.Repeats}
}

func (f Fault) described() schema.Fault {
	return schema.Fault{Sheet: string(f.Sheet), Row: f.Row, Band: f.Band, Column: f.Column, Subject: f.Subject, Message: f.Message, Repeats: f.Repeats}
}

// String gives the sheet, the subject and the message.
func (f Fault) String() string { return f.described().String() }

// InvalidError lists every rule that a case breaks, up to 10,000 on a sheet.
type InvalidError struct {
	Faults []Fault
}

func (e *InvalidError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the same faults as a *schema.InvalidError, which every model gives.
func (e *InvalidError) Unwrap() error {
	return &schema.InvalidError{Faults: convert(e.Faults, Fault.described)}
}

// Warnings lists what is legal in a valid case but probably not meant.
func (c *Case) Warnings() []Fault { return convert(c.warnings(), releasedFault) }

// review collects the faults of a case.
type review struct {
	*Case
	found schema.Review
}

func newReview(c *Case) *review { return &review{c, schema.Review{Case: c}} }

func (r *review) note(sheet Sheet, row int, column, format string, args ...any) {
	r.noteInBand(sheet, row, Nowhere, column, format, args...)
}

func (r *review) noteInBand(sheet Sheet, row, band int, column, format string, args ...any) {
	r.found.Add(Fault{sheet, row, band, column, r.subject(sheet, row, band), fmt.Sprintf(format, args...), 0}.described())
}

func (r *review) subject(sheet Sheet, row, band int) string {
	subject := sheet.described().Subject(r.Case, row)
	switch {
	case sheet == SheetHeatRates:
		subject = plantsSheet.Subject(r.Case, row)
	case sheet == SheetScenarios && row != Nowhere && r.Joint() && r.Scenarios[row].Name != "":
		subject = fmt.Sprintf("scenario %q", r.Scenarios[row].Name)
	}
	return strings.Trim(subject+", "+bandsSheet.Subject(r.Case, band), ", ")
}

func (r *review) noteRepeatedScenario(row, first, band int, message string) {
	r.found.Add(Fault{SheetScenarios, row, band, "scenario", r.subject(SheetScenarios, row, band), message, first + 1}.described())
}
