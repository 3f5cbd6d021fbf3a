package web

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// openCase returns the version that a request names, and fills in r.Form.
func (s *Server) openCase(r *http.Request) (workbench.Stored, error) {
	if err := readForm(r); err != nil {
		return workbench.Stored{}, err
	}
	number, err := versionNumber(r.Form.Get("version"), 0)
	if err != nil {
		return workbench.Stored{}, err
	}
	return s.bench.CaseAt(r.Context(), r.Form.Get("name"), number)
}

func versionNumber(text string, blank int) (int, error) {
	number, err := strconv.ParseUint(cmp.Or(text, strconv.Itoa(blank)), 10, 31)
	if err != nil {
		return 0, notFound("A version is a whole number, such as 2.")
	}
	return int(number), nil
}

// casePage is the frame of the page at /case plus suffix.
func casePage(suffix string, c workbench.Stored, body any) page {
	tab := func(text, to string) link {
		return link{Text: text, Address: layout.CaseLink(to, c.Version), Current: to == suffix}
	}
	return page{
		Section: "cases", Crumbs: []link{{Text: "Cases", Address: "/"}}, Title: c.Case, Body: body, Input: c.Version,
		About: fmt.Sprintf("Version %d · %s", c.Number, workbench.Size(c.Content)),
		Tabs:  []link{tab("History", ""), tab("Inputs", "/inputs"), tab("What if", "/what-if"), tab("Sweep", "/sweep")},
	}
}

func caseCrumbs(version plan.Version) []link {
	return []link{{Text: "Cases", Address: "/"}, {Text: version.Case, Address: layout.CaseLink("", version)}}
}

func solveAction(version plan.Version) link {
	return link{Text: fmt.Sprintf("Solve version %d", version.Number), Address: layout.CaseLink("/solve", version), Post: true, Current: true}
}

func (s *Server) history(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	cases, err := s.bench.Cases(r.Context(), true)
	if err != nil {
		return err
	}
	runs, err := s.listRuns(r, c.Case)
	if err != nil {
		return err
	}
	history, err := s.bench.History(r.Context(), c.Case)
	if err != nil {
		return err
	}
	body := view.NewHistory(c.Version, history, runs)
	body.Archived = slices.ContainsFunc(cases, func(listed store.CaseSummary) bool { return listed.Case == c.Case && listed.Archived })
	p := casePage("", c, body)
	p.Topics = []string{""}
	p.Actions = []link{{Text: "Download the history", Address: layout.CaseLink("/history.xlsx", c.Version)}, solveAction(c.Version)}
	return s.render(w, r, "history", p)
}

func (s *Server) historyReport(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	history, err := s.bench.History(r.Context(), c.Case)
	if err != nil {
		return err
	}
	return downloadReport(w, outfile.SafeName(c.Case)+"-history.xlsx", reports.HistoryDocument(history))
}

func (s *Server) inputs(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	_, warnings, err := s.bench.Content(r.Context(), c.Version)
	if err != nil {
		return err
	}
	p := casePage("/inputs", c, reports.InputsDocument(c.Content, workbench.Currency(c.Content), warnings))
	p.Actions = []link{{Text: "Download the inputs", Address: layout.CaseLink("/inputs.xlsx", c.Version)}, solveAction(c.Version)}
	return s.render(w, r, "document", p)
}

func (s *Server) export(w http.ResponseWriter, _ *http.Request, c workbench.Stored) error {
	return download(w, workbench.FileName(c.Version, ""), workbench.Export, c.WriteWorkbook)
}

// expansionDraft gives an expansion workbook with the fleet and load of a one-year case.
func (s *Server) expansionDraft(w http.ResponseWriter, _ *http.Request, c workbench.Stored) error {
	write, err := c.ExpansionDraft(workbench.Ref(c.Version))
	if err != nil {
		return err
	}
	return download(w, outfile.SafeName(c.Case)+"-expansion.xlsx", workbench.Template, write)
}

func (s *Server) archive(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	if _, err := s.bench.SetArchived(r.Context(), c.Case, !r.Form.Has("restore")); err != nil {
		return err
	}
	return redirect(w, r, layout.CaseLink("", c.Version))
}
