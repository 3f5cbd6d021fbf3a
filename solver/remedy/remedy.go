// Package remedy lets an error say what to do about it, without knowing whether
// the user sits at a terminal or in a browser.
//
// A remedy is a phrase with a blank for each control that it mentions. Each
// interface fills the blanks with its own names: --unit on the command line is
// “Unit” on a page.
package remedy

import (
	"errors"
	"fmt"
	"strings"
)

// Control is something that a user can set or ask for.
type Control string

// The controls. Each has the name of its flag or command.
const (
	Database Control = "db"
	CaseName Control = "case"

	Method Control = "method"
	Form   Control = "form"

	Cases   Control = "cases"
	Runs    Control = "runs"
	Studies Control = "studies"
	Solve   Control = "solve"

	Column     Control = "column"
	Subtract   Control = "subtract"
	Zone       Control = "zone"
	Unit       Control = "unit"
	Decimal    Control = "decimal"
	Encoding   Control = "encoding"
	YearStart  Control = "year-start"
	MaxGap     Control = "max-gap"
	DropSpikes Control = "drop-spikes"
	Bands      Control = "bands"
	Hours      Control = "hours"
	Profile    Control = "profile"
	Growth     Control = "growth"
	Detrend    Control = "detrend"
	Into       Control = "into"
)

// Error is a problem and its remedy. Its text is that of the problem alone.
type Error struct {
	Problem  error
	Phrase   string // has a %s for each control
	Controls []Control
}

// Add returns the problem with a remedy, whose phrase has a %s for each control.
func Add(problem error, phrase string, controls ...Control) error {
	return &Error{problem, phrase, controls}
}

func (e *Error) Error() string { return e.Problem.Error() }
func (e *Error) Unwrap() error { return e.Problem }

// Names gives an interface's name for a control, or "" if it has no such control.
type Names func(Control) string

// Explain returns the text of an error followed by its remedy. It leaves out a
// remedy that needs a control which the interface lacks. The remedy ends the first
// line, since any further lines are details. Nil Names have no controls.
func (names Names) Explain(err error) string {
	remedied, ok := errors.AsType[*Error](err)
	if !ok || names == nil {
		return err.Error()
	}
	var words []any
	for _, control := range remedied.Controls {
		if names(control) == "" {
			return err.Error()
		}
		words = append(words, names(control))
	}
	lines := strings.Split(err.Error(), "\n")
	problem, isSentence := strings.CutSuffix(lines[0], ".")
	lines[0] = problem + "; " + fmt.Sprintf(remedied.Phrase, words...)
	if isSentence {
		lines[0] += "."
	}
	return strings.Join(lines, "\n")
}
