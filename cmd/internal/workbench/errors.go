package workbench

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
	"github.com/capplan/capplan/store"
)

// IsBadInput reports whether an error is mended by asking differently: with
// another file, name or option. Any other is a failure of the program or the machine.
func IsBadInput(err error) bool {
	causes := []error{store.ErrNotFound, store.ErrNoDatabase, store.ErrExists, store.ErrNameTaken, store.ErrOtherModel, solver.ErrUnsupported, fs.ErrNotExist}
	return slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) ||
		is[*importer.RefusedError](err) || is[*schema.InvalidError](err) || is[*schema.EditError](err) ||
		is[*demand.InputError](err) || is[*demand.ChoiceError](err) || is[*outfile.PathError](err) || is[requestError](err) ||
		is[*study.DesignError](err)
}

func is[E error](err error) bool { return errors.As(err, new(E)) }

// requestError is a request that makes no sense as it stands.
type requestError struct{ error }

func (e requestError) Unwrap() error { return e.error }

func badRequest(format string, args ...any) error { return requestError{fmt.Errorf(format, args...)} }

// UnsoundError is a stored run whose figures do not follow from its input.
type UnsoundError struct {
	Run    *plan.Run
	Faults []string
}

func (e *UnsoundError) Error() string {
	return fmt.Sprintf("run %d does not agree with its input, so do not rely on it. The database may have been altered: solve %s again.\n%s",
		e.Run.ID, Ref(e.Run.Input), strings.Join(e.Faults, "\n"))
}
