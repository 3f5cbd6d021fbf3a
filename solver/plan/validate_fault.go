package plan

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/list"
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
	return &schema.InvalidError{Faults: list.Map(e.Faults, Fault.described)}
}

// Warnings lists what is legal in a valid case but probably not meant. It returns nil if nothing is.
func (c *Case) Warnings() []Fault {
	return append([]Fault(nil), list.Map(c.warnings(), releasedFault)...)
}

// review collects the faults of a case.
type review struct {
	*Case
	schema.Review
}

func newReview(c *Case) *review { return &review{c, schema.Review{Case: c}} }

// noteInBand is Notef for Scenarios and Heat rates, whose cells may lie in a band.
func (r *review) noteInBand(sheet *schema.Sheet, row, band int, column, format string, args ...any) {
	r.Add(r.faultInBand(sheet, row, band, column, fmt.Sprintf(format, args...)))
}

func (r *review) noteRepeatedScenario(row, first, band int, message string) {
	fault := r.faultInBand(scenariosSheet, row, band, "scenario", message)
	fault.Repeats = first + 1
	r.Add(fault)
}

func (r *review) faultInBand(sheet *schema.Sheet, row, band int, column, message string) schema.Fault {
	var subject string
	switch {
	case sheet == heatRatesSheet:
		subject = plantsSheet.Subject(r.Case, row)
	case row != Nowhere && r.Joint() && r.Scenarios[row].Name != "":
		subject = fmt.Sprintf("scenario %q", r.Scenarios[row].Name)
	}
	subject = strings.Trim(subject+", "+bandsSheet.Subject(r.Case, band), ", ")
	return schema.Fault{Sheet: sheet.Name, Row: row, Band: band, Column: column, Subject: subject, Message: message}
}
