package web

import (
	"net/http"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
)

// difference compares a version with the one that the form numbers as from.
func (s *Server) difference(r *http.Request, to workbench.Stored) (present.Difference, error) {
	number, err := versionNumber(r.Form.Get("from"), max(1, to.Number-1))
	if err != nil {
		return present.Difference{}, err
	}
	from, err := s.bench.CaseAt(r.Context(), to.Case, number)
	if err != nil {
		return present.Difference{}, err
	}
	return workbench.Difference(from, to)
}

func (s *Server) changes(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	d, err := s.difference(r, c)
	if err != nil {
		return err
	}
	p := casePage("/changes", c, reports.DifferenceDocument(d))
	p.Tabs = append(p.Tabs, link{Text: "Changes", Address: layout.ChangesLink("", d.From, d.To), Current: true})
	p.Actions = []link{{Text: "Download the changes", Address: layout.ChangesLink(".xlsx", d.From, d.To)}}
	return s.render(w, r, "document", p)
}

func (s *Server) changesReport(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	d, err := s.difference(r, c)
	if err != nil {
		return err
	}
	return downloadReport(w, workbench.FileName(d.To, "-changes"), reports.DifferenceDocument(d))
}
