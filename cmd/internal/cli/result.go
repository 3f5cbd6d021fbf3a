package cli

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
)

func (a *app) printResult(s workbench.Solved, full bool) {
	a.out.Headingf("Run %d: %s, version %d", s.Run.ID, s.Run.Input.Case, s.Run.Input.Number)
	a.out.Document(s.Document(), full)
}
