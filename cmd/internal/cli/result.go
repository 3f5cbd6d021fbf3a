package cli

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
)

// briefRows is the longest list that is printed unless it is asked for in full.
const briefRows = 12

func (a *app) printResult(s workbench.Solved, full bool) {
	a.out.Headingf("Run %d: %s, version %d", s.Run.ID, s.Run.Input.Case, s.Run.Input.Number)
	a.out.Document(s.Document(), full)
}

// megawatts keeps one decimal, so that a column lines up, and more only where
// that would hide a small amount.
func megawatts(mw float64) string { return present.Fixed(mw, min(max(present.Decimals(mw, 2), 1), 6)) }
