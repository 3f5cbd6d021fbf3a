package reports

import (
	"cmp"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

var assumptions = doc.List{
	"The plan is for one year, and the costs of new plant are annualised.",
	"Existing plants are committed before demand is known, and are paid for even if it turns out lower.",
	"New plant is built once demand is known, and each band builds its own.",
	"There is no network, ramping or storage.",
}

func (r *runReport) addProvenance() {
	record := provenance{run: r.run, name: r.name, size: present.Size(r.c), status: r.status(), costs: r.perYear, cuts: "Lines that bound the cost of new plant"}
	record.addTo(r.Document, assumptions)
}

// provenance is what is needed to trace and repeat a run of either model.
type provenance struct {
	run        *plan.Run // only its totals are read
	name, size string    // of the case
	status     doc.Notice
	costs      string // their unit
	cuts       string // what they are
}

func (p provenance) addTo(d *doc.Document, assumptions doc.List) {
	run, input := p.run, p.run.Input
	t := doc.NewTable("run", "", doc.Text("Item"), doc.Mixed("Value"), doc.Prose("Meaning"))
	t.Row("Case", p.name, p.size)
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
	t.Row("Status", present.Standing(&run.Result), p.status.Text).Marked = true
	t.Row("Expected cost", run.ExpectedCost, "Of this plan, "+p.costs)
	t.Row("Lower bound", run.LowerBound, "No plan costs less")
	t.Row("Root bound", run.RootBound, "The lower bound before any branching")
	t.Row("Gap", run.Gap, "Expected cost less the lower bound, as a share of the cost")
	t.Row("Nodes", run.Nodes, "Subproblems searched"+logCap(run.Nodes, run.Options.LogLimit))
	t.Row("Cuts", run.Cuts, p.cuts+logCap(run.Cuts, run.Options.LogLimit))
	t.Row("Pivots", run.Pivots, "Steps of the simplex method")
	t.Row("Greatest depth", run.MaxDepth, "Of the search tree")
	t.Row("Solve time", run.SolveSeconds, "Seconds")
	t.DropRowsBlankIn(1)
	d.Add(doc.Appendix, "Run", "Where these figures come from").Under("", doc.Exhaustive).Add(t, doc.Heading("What the model assumes"), assumptions)
}

func logCap(total, limit int) string {
	if total <= limit {
		return ""
	}
	return "; the stored log is capped at " + present.Count(limit, "row")
}
