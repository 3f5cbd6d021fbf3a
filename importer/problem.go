package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Problem is something wrong, or worth a look, at a place in a file. It has the fields
// of the warning that is stored with a version. AffectsCost marks a warning about
// something that changes the plan's cost if it was not meant. The other warnings only
// say what was passed over.
type Problem plan.Warning

// String gives the place and the message on one line that is safe to print.
func (p Problem) String() string { return words.Safe(plan.Warning(p).String()) }

// RefusedError says why a file gave no case.
type RefusedError struct {
	Source   string
	Problems []Problem
	Warnings []Problem
}

// Error names the file and lists its problems, one to a line.
func (e *RefusedError) Error() string {
	if len(e.Problems) == 1 {
		return fmt.Sprintf("%s: %s", words.Safe(e.Source), e.Problems[0])
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s has %d problems:", words.Safe(e.Source), len(e.Problems))
	for _, problem := range Group(e.Problems) {
		text.WriteString("\n  " + problem.String())
	}
	return text.String()
}

// place is a cell, or with no row a sheet, or with no sheet the file.
type place struct {
	sheet       string
	row, column int
}

func (p place) cell() string {
	if p.row == 0 {
		return ""
	}
	return table.Address(p.column, p.row)
}

// maxFindings keeps a column of 200,000 bad cells from burying the rest.
const maxFindings = 500

// findings collects problems, or warnings.
type findings struct {
	list   []finding
	counts map[string]int // by sheet, with those past maxFindings
}

type finding struct {
	place
	message     string
	affectsCost bool
}

func (f *findings) add(at place, format string, args ...any) {
	f.record(at, false, format, args...)
}

// addCostly adds a warning about something that can change the plan's cost.
func (f *findings) addCostly(at place, format string, args ...any) {
	f.record(at, true, format, args...)
}

func (f *findings) record(at place, affectsCost bool, format string, args ...any) {
	if f.counts == nil {
		f.counts = map[string]int{}
	}
	f.counts[at.sheet]++
	if f.counts[at.sheet] <= maxFindings {
		f.list = append(f.list, finding{at, fmt.Sprintf(format, args...), affectsCost})
	}
}

// sorted returns the findings in the order of the file.
func (f *findings) sorted(sheets []string) []Problem {
	order := map[string]int{}
	for i, name := range sheets {
		order[name] = i + 1
	}
	slices.SortStableFunc(f.list, func(a, b finding) int {
		return cmp.Or(order[a.sheet]-order[b.sheet], a.row-b.row, a.column-b.column)
	})
	problems := make([]Problem, 0, len(f.list))
	for i, found := range f.list {
		problems = append(problems, Problem{found.sheet, found.cell(), found.message, found.affectsCost})
		if more := f.counts[found.sheet] - maxFindings; more > 0 && (i == len(f.list)-1 || f.list[i+1].sheet != found.sheet) {
			problems = append(problems, Problem{Sheet: found.sheet, Message: fmt.Sprintf("and at least %d more on this sheet", more)})
		}
	}
	return problems
}
