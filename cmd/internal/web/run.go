package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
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

// openRun returns the run that the path names, focused on the future and the year in the
// query. A future or a year that the case does not have is left to the document to choose.
func (s *Server) openRun(r *http.Request) (workbench.Solved, error) {
	solved, err := s.findRun(r, r.PathValue("run"))
	if err != nil {
		return solved, err
	}
	year, _ := strconv.Atoi(r.URL.Query().Get("year"))
	if solved.FocusOn(r.URL.Query().Get("future"), year) != nil {
		_ = solved.FocusOn("", year) // The choice "Average of all futures" comes this way.
	}
	return solved, nil
}

// focusQuery carries a focus from page to page.
func focusQuery(focus reports.Focus) string {
	query := url.Values{}
	if focus.Future != "" {
		query.Set("future", focus.Future)
	}
	if focus.Year != 0 {
		query.Set("year", strconv.Itoa(focus.Year))
	}
	if len(query) == 0 {
		return ""
	}
	return "?" + query.Encode()
}

// The pages of a plan, after its Decision. The last word of each path is a topic of the
// run's document, or has a handler of its own.
var (
	oneYearTabs   = []link{{Text: "Builds"}, {Text: "Fleet"}, {Text: "Limits"}, {Text: "Risk"}}
	expansionTabs = []link{{Text: "Schedule"}, {Text: "Capacity"}, {Text: "Energy"}, {Text: "Cost"}, {Text: "Reliability"}, {Text: "Hardest week", Address: "/week"}, {Text: "Risk"}}
)

// runPage is the frame of the page at /runs/{run} plus suffix.
func runPage(suffix string, solved workbench.Solved, body any) page {
	run, focus := solved.Run, focusQuery(solved.Focus())
	tab := func(text, to string) link {
		return link{Text: text, Address: layout.RunLink(run.ID, to) + focus, Current: to == suffix}
	}
	tabs, details := []link{tab("Decision", "")}, oneYearTabs
	if run.Input.Expansion {
		details = expansionTabs
	}
	var planOf int64
	if run.Status.HasPlan() {
		planOf = run.ID
		for _, detail := range details {
			tabs = append(tabs, tab(detail.Text, cmp.Or(detail.Address, "/"+strings.ToLower(detail.Text))))
		}
	}
	return page{
		Section: "runs", Title: fmt.Sprintf("%s, run %d", run.Input.Case, run.ID), Body: body, Input: run.Input, PlanOf: planOf,
		Crumbs: caseCrumbs(run.Input),
		About:  fmt.Sprintf("Version %d · solved %s · %s", run.Input.Number, view.Time(run.StartedAt), workbench.Size(solved.Case)),
		Tabs:   append(tabs, tab("Inside the solve", "/search")),
		Actions: []link{
			{Text: "Try a what-if", Address: layout.CaseLink("/what-if", run.Input)},
			{Text: "Download the report", Address: layout.RunLink(run.ID, "/report.xlsx") + focus, Current: true},
		},
	}
}

func (s *Server) decision(w http.ResponseWriter, r *http.Request, solved workbench.Solved) error {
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
	case run.Input.Expansion && run.Status == plan.Optimal: // An exact proof could take days.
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
// If the run has no such topic, the browser is led to its first page.
func (s *Server) topic(w http.ResponseWriter, r *http.Request, solved workbench.Solved) error {
	name, d := path.Base(r.URL.Path), solved.Document()
	topic := words.Capitalize(name)
	if !slices.Contains(d.Topics(document.Browse), topic) {
		return redirect(w, r, layout.RunLink(solved.Run.ID, ""))
	}
	p := runPage("/"+name, solved, d)
	p.Topics = []string{topic}
	return s.render(w, r, "document", p)
}

func (s *Server) week(w http.ResponseWriter, r *http.Request, solved workbench.Solved) error {
	if solved.Expansion == nil || !solved.Run.Status.HasPlan() {
		return redirect(w, r, layout.RunLink(solved.Run.ID, ""))
	}
	d, err := solved.WeekDocument()
	if err != nil {
		return err
	}
	return s.render(w, r, "document", runPage("/week", solved, d))
}

func (s *Server) report(w http.ResponseWriter, r *http.Request, solved workbench.Solved) error {
	done, err := takeTurn(r, s.quick) // its page on risk takes solves
	if err != nil {
		return err
	}
	defer done()
	return download(w, solved.ReportName(), workbench.Report, solved.WriteReport)
}

func (s *Server) search(w http.ResponseWriter, r *http.Request, solved workbench.Solved) error {
	if err := s.bench.LoadLogs(r.Context(), solved); err != nil {
		return err
	}
	return s.render(w, r, "document", runPage("/search", solved, solved.SearchDocument(r.URL.Query().Get("band"))))
}
