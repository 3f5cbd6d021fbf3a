package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/store"
)

// refusal is an error with its own status and words.
type refusal struct {
	Status         int
	Title, Message string
}

func (r *refusal) Error() string { return r.Message }

func badRequest(format string, args ...any) error {
	return &refusal{http.StatusBadRequest, "That cannot be done", fmt.Sprintf(format, args...)}
}

func notFound(message string) error { return &refusal{http.StatusNotFound, "Not found", message} }

var errNoPage = notFound("There is no page at this address.")

// detour is returned in place of what a request asks for, if the browser should go to
// another address instead. Like fs.SkipDir, it is no failure.
type detour string

func (d detour) Error() string { return "see " + string(d) }

// settingLabels has the label of each control that a form offers.
var settingLabels = map[remedy.Control]string{
	remedy.Column: "“Column to add”", remedy.Subtract: "“Column to subtract”", remedy.Zone: "“Zone”", remedy.Unit: "“Unit”",
	remedy.Decimal: "“Decimal mark”", remedy.YearStart: "“First month of the year”", remedy.MaxGap: "“Longest gap to fill”",
	remedy.DropSpikes: "“Treat suspicious spikes as gaps”", remedy.Bands: "“Number of bands”", remedy.Hours: "“Hours of each band”",
	remedy.Profile: "“Profile”", remedy.Growth: "“Growth”", remedy.Detrend: "“Scale every year to the latest”",
	remedy.Encoding: "“Encoding”", remedy.Into: "“Plants and candidates”",
}

// controlNames words remedies for the pages. They drop the advice to run a
// command, since every page has links to the lists and a button to solve.
var controlNames remedy.Names = func(control remedy.Control) string { return settingLabels[control] }

// explain gives any error a status and a title.
func explain(err error) *refusal {
	if known, ok := errors.AsType[*refusal](err); ok {
		return known
	}
	message := controlNames.Explain(err)
	switch {
	case errors.Is(err, store.ErrNoDatabase):
		return &refusal{http.StatusNotFound, "Not found", "Nothing is stored yet. Import a workbook first."}
	case errors.Is(err, store.ErrNotFound):
		return &refusal{http.StatusNotFound, "Not found", message}
	case errors.Is(err, jobs.ErrBusy):
		return &refusal{http.StatusTooManyRequests, "The workbench is busy",
			"As many solves are running as it allows. Wait for one to finish, or stop one, and try again."}
	case errors.Is(err, context.Canceled):
		return &refusal{http.StatusServiceUnavailable, "Stopped", "The work was stopped before it had anything to show."}
	case errors.Is(err, store.ErrBusy):
		return &refusal{http.StatusServiceUnavailable, "The database is in use", message}
	case workbench.IsBadInput(err):
		return &refusal{http.StatusBadRequest, "That cannot be done", message}
	default:
		return &refusal{http.StatusInternalServerError, "Something went wrong", message}
	}
}

// mendable returns the words for an error that belongs beside the form that
// caused it. Any other error it returns as it is.
func mendable(err error) (string, error) {
	if err != nil && explain(err).Status == http.StatusBadRequest {
		return controlNames.Explain(err), nil
	}
	return "", err
}

func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	reason := explain(err)
	if err := s.render(w, r, "error", page{Status: reason.Status, Title: reason.Title, Body: reason}); err != nil {
		http.Error(w, reason.Message, reason.Status)
	}
}
