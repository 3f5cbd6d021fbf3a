package reports

import (
	"fmt"
	"io"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// The topics of a run's document, after the decision that opens it.
const (
	buildsTopic = "Builds"
	fleetTopic  = "Fleet"
	limitsTopic = "Limits"
)

// RunDocument describes a run of case c, whatever the run's status.
// The run must be a result of that case, as solver.Verify checks.
func RunDocument(c *plan.Case, run *plan.Run) *doc.Document {
	r := newRunReport(c, run)
	r.addResults()
	return r.Document
}

// WriteRun writes the management workbook for a run of case c: its document, a Risk
// sheet unless risk is nil, and what is needed to trace and repeat the run. It
// writes nothing to w unless the whole workbook can be built.
func WriteRun(w io.Writer, c *plan.Case, run *plan.Run, risk *plan.Assessment) error {
	if err := checkBelongs(c, &run.Result); err != nil {
		return fmt.Errorf("the run is not a result of case %q: %w", c.Name, err)
	}
	r := newRunReport(c, run)
	r.addResults()
	if risk != nil {
		r.addRisk(risk)
	}
	r.addProvenance()
	addInputs(r.Document, c, c.Currency, run.Warnings)
	return Write(w, r.Document)
}

// runReport builds a document about one run. Each section is one of its methods.
type runReport struct {
	runPages
	c       *plan.Case
	result  *plan.Result
	perYear string // the unit of costs
}

func newRunReport(c *plan.Case, run *plan.Run) *runReport {
	result := &run.Result
	status := doc.Notice{Tone: Standing(result).Tone, Title: present.Standing(result) + ".", Text: present.Proof(c, result)}
	r := &runReport{newRunPages("Capacity plan", c.Name, run, status), c, result, present.PerYear(c.Currency)}
	if present.Doubtful(result) {
		r.Caveat = status
	}
	return r
}

func (r *runReport) addProvenance() {
	r.addRecord(present.Size(r.c), r.perYear, "Lines that bound the cost of new plant", doc.List{
		"The plan is for one year, and the costs of new plant are annualised.",
		"Existing plants are committed before demand is known, and are paid for even if it turns out lower.",
		"New plant is built once demand is known, and each band builds its own.",
		"There is no network, ramping or storage.",
	})
}

func (r *runReport) addResults() {
	if !r.result.Status.HasPlan() {
		r.addNoPlan()
		return
	}
	bands, scenarios, limits := r.bandTable(), r.scenarioTable(), r.limitTable()
	r.addSummary(bands, scenarios)
	r.AddTable("Capacity decisions", bands).Under(buildsTopic, doc.Supporting)
	if scenarios != nil {
		r.AddTable("Scenarios", scenarios).Under(buildsTopic, doc.Supporting)
	}
	r.addBuilds()
	r.AddTable("New plant", r.candidateTable()).Under(buildsTopic, doc.Supporting)
	r.addFleet()
	r.AddTable("Limits", limits).Under(limitsTopic, doc.Supporting)
}

// checkBelongs refuses a result that names things the case does not have, since
// its figures would be printed against the wrong rows.
func checkBelongs(c *plan.Case, result *plan.Result) error {
	if !result.Status.HasPlan() {
		return nil
	}
	if len(result.Bands) != len(c.Bands) {
		return fmt.Errorf("it has %s, not %d", present.Count(len(result.Bands), "band"), len(c.Bands))
	}
	levels, plants, candidates := map[string]int{}, map[string]bool{}, map[string]bool{}
	for j, band := range c.Bands {
		if result.Bands[j].Band != band.Name {
			return fmt.Errorf("it has band %q in place of %q", result.Bands[j].Band, band.Name)
		}
		levels[band.Name] = len(c.Demand(j))
	}
	for _, plant := range c.Plants {
		plants[plant.Name] = true
	}
	for _, candidate := range c.Candidates {
		candidates[candidate.Name] = true
	}
	for _, d := range result.Dispatch {
		if !plants[d.Plant] || levels[d.Band] == 0 {
			return fmt.Errorf("it commits plant %q to band %q", d.Plant, d.Band)
		}
	}
	for _, b := range result.Builds {
		if !candidates[b.Candidate] || b.Level < 0 || b.Level >= levels[b.Band] {
			return fmt.Errorf("it builds %q at level %d of band %q", b.Candidate, b.Level+1, b.Band)
		}
	}
	return nil
}
