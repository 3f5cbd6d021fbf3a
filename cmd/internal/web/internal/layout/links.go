package layout

import (
	"fmt"
	"net/url"
	"strconv"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/plan"
)

// Tick is a document.Cell.Link that makes the cell a check box of this value, labelled by its text.
type Tick string

// addressOf returns the page that a cell links to, or a blank.
func addressOf(link any) string {
	switch to := link.(type) {
	case document.StudyLink:
		return SweepLink(int64(to), "")
	case document.RunLink:
		return RunLink(int64(to), "")
	case document.CaseLink:
		return CaseLink("", plan.Version(to))
	case document.InputsLink:
		return CaseLink("/inputs", plan.Version(to))
	case document.ChangesLink:
		return ChangesLink("", to.From, to.To)
	default:
		return ""
	}
}

// CaseLink returns the address of /case plus suffix, for a version.
func CaseLink(suffix string, v plan.Version) string {
	return "/case" + suffix + versionQuery(v)
}

// RegretLink returns the address, plus suffix, of a run's plan tried on a version.
func RegretLink(run int64, suffix string, on plan.Version) string {
	return RunLink(run, "/regret"+suffix) + versionQuery(on)
}

func versionQuery(v plan.Version) string {
	return "?" + url.Values{"name": {v.Case}, "version": {strconv.Itoa(v.Number)}}.Encode()
}

// ChangesLink returns the address of /case/changes plus suffix, for two versions of a case.
func ChangesLink(suffix string, from, to plan.Version) string {
	return fmt.Sprintf("%s&from=%d", CaseLink("/changes"+suffix, to), from.Number)
}

// SweepLink returns the address of a sweep plus suffix.
func SweepLink(id int64, suffix string) string { return fmt.Sprintf("/sweeps/%d%s", id, suffix) }

// RunLink returns the address of a run plus suffix.
func RunLink(id int64, suffix string) string { return fmt.Sprintf("/runs/%d%s", id, suffix) }
