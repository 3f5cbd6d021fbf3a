package web

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// openCase returns the version that a request names, and fills in r.Form.
func (s *Server) openCase(w http.ResponseWriter, r *http.Request) (plan.Version, schema.Case, error) {
	if err := readForm(w, r); err != nil {
		return plan.Version{}, nil, err
	}
	number, err := versionNumber(r.Form.Get("version"), 0)
	if err != nil {
		return plan.Version{}, nil, err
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
func casePage(suffix string, version plan.Version, c schema.Case, body any) page {
	tab := func(text, to string) link {
		return link{Text: text, Address: layout.CaseLink(to, version), Current: to == suffix}
	}
	return page{
		Section: "cases", Crumbs: []link{{Text: "Cases", Address: "/"}}, Title: version.Case, Body: body, Input: version,
		About: fmt.Sprintf("Version %d · %s", version.Number, workbench.Size(c)),
		Tabs:  []link{tab("History", ""), tab("Inputs", "/inputs"), tab("What if", "/what-if"), tab("Sweep", "/sweep")},
	}
}

func caseCrumbs(version plan.Version) []link {
	return []link{{Text: "Cases", Address: "/"}, {Text: version.Case, Address: layout.CaseLink("", version)}}
}

func solveAction(version plan.Version) link {
	return link{Text: fmt.Sprintf("Solve version %d", version.Number), Address: layout.CaseLink("/solve", version), Post: true, Current: true}
}

func (s *Server) history(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	cases, err := s.bench.Cases(r.Context(), true)
	if err != nil {
		return err
	}
	runs, err := s.listRuns(r, version.Case)
	if err != nil {
		return err
	}
	history, err := s.bench.History(r.Context(), version.Case)
	if err != nil {
		return err
	}
	body := view.NewHistory(version, history, runs)
	body.Archived = slices.ContainsFunc(cases, func(c store.CaseSummary) bool { return c.Case == version.Case && c.Archived })
	p := casePage("", version, c, body)
	p.Topics = []string{""}
	p.Actions = []link{{Text: "Download the history", Address: layout.CaseLink("/history.xlsx", version)}, solveAction(version)}
	return s.render(w, r, "history", p)
}

func (s *Server) historyReport(w http.ResponseWriter, r *http.Request) error {
	version, _, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	history, err := s.bench.History(r.Context(), version.Case)
	if err != nil {
		return err
	}
	return download(w, outfile.SafeName(version.Case)+"-history.xlsx", workbench.Report, func(w io.Writer) error { return reports.WriteHistory(w, history) })
}

func (s *Server) inputs(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	_, warnings, err := s.bench.Content(r.Context(), version)
	if err != nil {
		return err
	}
	p := casePage("/inputs", version, c, reports.InputsDocument(c, workbench.Currency(c), warnings))
	p.Actions = []link{{Text: "Download the inputs", Address: layout.CaseLink("/inputs.xlsx", version)}, solveAction(version)}
	return s.render(w, r, "document", p)
}

func (s *Server) export(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	return download(w, fileName(version, ""), workbench.Export, func(w io.Writer) error { return importer.WriteCase(w, c) })
}

// expansionDraft gives an expansion workbook with the fleet and load of a one-year case.
func (s *Server) expansionDraft(w http.ResponseWriter, r *http.Request) error {
	version, _, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	write, err := s.bench.ExpansionFrom(r.Context(), workbench.Ref(version))
	if err != nil {
		return err
	}
	return download(w, outfile.SafeName(version.Case)+"-expansion.xlsx", workbench.Template, write)
}

func fileName(version plan.Version, suffix string) string {
	return fmt.Sprintf("%s-v%d%s.xlsx", outfile.SafeName(version.Case), version.Number, suffix)
}

func (s *Server) archive(w http.ResponseWriter, r *http.Request) error {
	version, _, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	if _, err := s.bench.SetArchived(r.Context(), version.Case, !r.Form.Has("restore")); err != nil {
		return err
	}
	return redirect(w, r, layout.CaseLink("", version))
}
