// Package demand builds the demand of a case from the history that a system
// operator publishes.
//
// Read turns files into whole years, and says what it mended or doubts. Build
// fits those years with one set of bands, and BuildWeathers makes the Hours of an
// expansion case from them. None guesses: what the files leave open is
// a *ChoiceError or an *InputError.
package demand

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/source"
	"github.com/capplan/capplan/solver/list"
)

// InputError is a file or an option that cannot be used. Its message names the
// place. Where an option would mend it, a remedy.Error goes with it.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *InputError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// The options that can answer a ChoiceError.
const (
	OptionColumn   = "column"   // ReadOptions.Columns
	OptionSubtract = "subtract" // ReadOptions.Subtract
	OptionZone     = "zone"     // ReadOptions.Zones
	OptionProfile  = "profile"  // ReadOptions.Outputs, by way of ParseOutput
	OptionEncoding = "encoding" // ReadOptions.Encoding, which takes only one
)

// ChoiceError asks which columns, zones or encoding are meant. Read again with the Value of
// one or more of the Choices in the Option.
type ChoiceError struct {
	Option  string   `json:"option"`
	Place   string   `json:"place"` // the file, and the sheet if it has several
	Reason  string   `json:"reason"`
	Choices []Choice `json:"choices"`
}

// Choice is a column, a zone or an encoding that could be meant.
type Choice struct {
	Value   string `json:"value"`
	Name    string `json:"name"`    // blank for a column without a header
	Letter  string `json:"letter"`  // of a column
	Example string `json:"example"` // a column's first figure, or some text in an encoding
}

func (e *ChoiceError) Error() string {
	values := list.Map(e.Choices, func(choice Choice) string { return strconv.Quote(choice.Value) })
	return fmt.Sprintf("%s: %s; choose from %s", e.Place, e.Reason, strings.Join(values, ", "))
}

// exported turns an error of the internal packages into one of this package's.
func exported(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	q, isQuestion := errors.AsType[*source.ChoiceError](err)
	if !isQuestion || len(q.Choices) == 0 {
		return &InputError{err}
	}
	choices := list.Map(q.Choices, func(c source.Choice) Choice { return Choice(c) })
	return &ChoiceError{Option: q.Option, Place: q.Place, Reason: q.Reason, Choices: choices}
}
