package web

import (
	"fmt"
	"net/http"
	"path"
	"slices"
	"strconv"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// findRun takes a run's number and nothing else, though a command would also take a case.
func (s *Server) findRun(r *http.Request, number string) (workbench.Solved, error) {
	noRun := notFound(fmt.Sprintf("There is no run %q.", number))
	id, err := strconv.ParseInt(number, 10, 64)
	if err != nil {
		return workbench.Solved{}, noRun
	}
	solved, err := s.bench.Run(r.Context(), strconv.FormatInt(id, 10))
	if err == nil && solved.Run.ID != id {
		return workbench.Solved{}, noRun
	}
	return solved, err
}

// runPage is the frame of the page at /runs/{run} plus suffix.
func runPage(suffix string, solved workbench.Solved, body any) page {
	run := solved.Run
	tab := func(text, to string) link {
		return link{Text: text, Address: view.RunLink(run.ID, to), Current: to == suffix}
	}
	tabs := []link{tab("Decision", "")}
	var planOf int64
	if run.Status.HasPlan() {
		planOf = run.ID
		tabs = append(tabs, tab("Builds", "/builds"), tab("Fleet", "/fleet"), tab("Limits", "/limits"), tab("Risk", "/risk"))
	}
	return page{
		Section: "runs", Title: fmt.Sprintf("%s, run %d", run.Input.Case, run.ID), Body: body, Input: run.Input, PlanOf: planOf,
		Crumbs: caseCrumbs(run.Input),
		About:  fmt.Sprintf("Version %d · solved %s · %s", run.Input.Number, view.Time(run.StartedAt), workbench.Size(solved.Case)),
		Tabs:   append(tabs, tab("Inside the solve", "/search")),
		Actions: []link{
			{Text: "Try a what-if", Address: view.CaseLink("/what-if", run.Input)},
			{Text: "Download the report", Address: view.RunLink(run.ID, "/report.xlsx"), Current: true},
		},
	}
}

func (s *Server) decision(w http.ResponseWriter, r *http.Request) error {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return err
	}
	run := solved.Run
	earlier, err := s.bench.EarlierRun(r.Context(), run.Input)
	if err != nil {
		return err
	}
	p := runPage("", solved, solved.Document())
	p.Topics = []string{""}
	switch {
	case run.Status == plan.Infeasible:
		p.Actions = []link{
			{Text: "Download the inputs", Address: layout.CaseLink("/inputs.xlsx", run.Input)},
			{Text: "Import the corrected workbook", Address: "/import"}, p.Actions[1],
		}
	case !run.Proven():
		p.Actions = slices.Insert(p.Actions, 0, link{Text: "Solve it to the end", Address: layout.CaseLink("/solve", run.Input), Post: true})
	}
	if earlier != 0 {
		address := compareLink("", []string{fmt.Sprint(earlier), fmt.Sprint(run.ID)})
		p.Actions = slices.Insert(p.Actions, 0, link{Text: fmt.Sprintf("Compare with run %d", earlier), Address: address})
	}
	return s.render(w, r, "document", p)
}

// topic serves the topic of a run's document that the last word of the path names.
// Without a plan a run has no such topic, and the browser is led to its first page.
func (s *Server) topic(w http.ResponseWriter, r *http.Request) error {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return err
	}
	if !solved.Run.Status.HasPlan() {
		return redirect(w, r, layout.RunLink(solved.Run.ID, ""))
	}
	name := path.Base(r.URL.Path)
	p := runPage("/"+name, solved, solved.Document())
	p.Topics = []string{words.Capitalize(name)}
	return s.render(w, r, "document", p)
}

func (s *Server) report(w http.ResponseWriter, r *http.Request) error {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return err
	}
	done, err := s.takeTurn(r) // its page on risk takes solves
	if err != nil {
		return err
	}
	defer done()
	return download(w, solved.ReportName(), workbench.Report, solved.WriteReport)
}

func (s *Server) search(w http.ResponseWriter, r *http.Request) error {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return err
	}
	if err := s.bench.LoadLogs(r.Context(), solved); err != nil {
		return err
	}
	c, run := solved.Case.(*plan.Case), solved.Run
	d := reports.SearchDocument(c, run, r.URL.Query().Get("band"), func(band int) piecewise.Function {
		curve, _ := workbench.RecourseCurve(c, band) // The page says so if it is too long to draw.
		return curve
	})
	return s.render(w, r, "document", runPage("/search", solved, d))
}
