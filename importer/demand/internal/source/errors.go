package source

import (
	"errors"
	"fmt"
)

// ChoiceError is a choice that only the user can make.
type ChoiceError struct {
	Option  string // the option that answers it: column, subtract, zone or encoding
	Place   string
	Reason  string
	Choices []Choice
}

// Choice is one answer to a ChoiceError.
type Choice struct{ Value, Name, Letter, Example string }

func (q *ChoiceError) Error() string { return q.Place + ": " + q.Reason }

// absent is the error of a sheet that does not have what was asked for. It is
// passed over if another sheet of its file does.
type absent struct{ error }

func (a absent) Unwrap() error { return a.error }

func isAbsent(err error) bool { return errors.As(err, new(absent)) }

func noHistory(place fmt.Stringer, reason string) error {
	return absent{placed(place, errors.New(reason))}
}

func placed(place fmt.Stringer, err error) error { return fmt.Errorf("%s: %w", place, err) }
