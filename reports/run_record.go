package reports

import (
	"cmp"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// runPages is what the documents about a run have in common, whatever its model.
type runPages struct {
	*doc.Document
	run    *plan.Run // only its totals are read
	name   string    // of the case
	origin string
	status doc.Notice // how much is known about the result
}

func newRunPages(title, caseName string, run *plan.Run, status doc.Notice) runPages {
	r := runPages{run: run, name: cmp.Or(run.Input.Case, caseName), origin: origin(run), status: status}
	r.Document = newCaseDocument(title, r.name, run.StartedAt, present.Standing(&run.Result), r.origin)
	return r
}

// addTopicPage adds a page that can be passed on alone.
func (r runPages) addTopicPage(topic, title string) *doc.Section {
	return r.Add(doc.Page, topic, caseTitle(title, r.name)).Under(topic, doc.Essential).AddAt(doc.Exhaustive, doc.Note(r.origin))
}

// addRecord adds what is needed to trace and repeat the run. The model gives the size
// of its case, the unit of its costs, what its cuts are, and what it assumes.
func (r runPages) addRecord(size, costUnit, cuts string, assumptions doc.List) {
	run, input := r.run, r.run.Input
	t := doc.NewTable("run", "", doc.Text("Item"), doc.Mixed("Value"), doc.Prose("Meaning"))
	t.Row("Case", r.name, size)
	t.Row("Version", unlessZero(float64(input.Number)), "A stored version never changes")
	t.Row("Version note", input.Note)
	t.Row("Source file", input.Source)
	t.Row("Source SHA-256", input.SourceHash, "Identifies the exact file that was imported")
	t.Row("Imported", input.ImportedAt, "UTC")
	t.Row("Run", unlessZero(float64(run.ID)))
	t.Row("Started", run.StartedAt, "UTC")
	t.Row("Program version", run.Program)
	t.Row("Method", present.MethodName(cmp.Or(run.Method, run.Options.Method)))
	t.Row("Gap asked for", run.Options.Gap, "As a share of the cost")
	t.Row("Time limit", unlessZero(run.Options.TimeLimit.Seconds()), "Seconds")
	t.Row("Threads", unlessZero(float64(run.Options.Threads)))
	t.Row("Status", present.Standing(&run.Result), r.status.Text).Marked = true
	t.Row("Expected cost", run.ExpectedCost, "Of this plan, "+costUnit)
	t.Row("Lower bound", run.LowerBound, "No plan costs less")
	t.Row("Root bound", run.RootBound, "The lower bound before any branching")
	t.Row("Gap", run.Gap, "Expected cost less the lower bound, as a share of the cost")
	t.Row("Nodes", run.Nodes, "Subproblems searched"+logCap(run.Nodes, run.Options.LogLimit))
	t.Row("Cuts", run.Cuts, cuts+logCap(run.Cuts, run.Options.LogLimit))
	t.Row("Pivots", run.Pivots, "Steps of the simplex method")
	t.Row("Greatest depth", run.MaxDepth, "Of the search tree")
	t.Row("Solve time", run.SolveSeconds, "Seconds")
	t.DropRowsBlankIn(1)
	r.Add(doc.Appendix, "Run", "Where these figures come from").Under("", doc.Exhaustive).Add(t, doc.Heading("What the model assumes"), assumptions)
}

func logCap(total, limit int) string {
	if total <= limit {
		return ""
	}
	return "; the stored log is capped at " + present.Count(limit, "row")
}
