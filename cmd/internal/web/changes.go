package web

import (
	"io"
	"net/http"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/schema"
)

// difference compares the version that a request names with the one numbered from.
func (s *Server) difference(w http.ResponseWriter, r *http.Request) (d present.Difference, after schema.Case, err error) {
	version, after, err := s.openCase(w, r)
	if err != nil {
		return d, nil, err
	}
	number, err := versionNumber(r.Form.Get("from"), max(1, version.Number-1))
	if err != nil {
		return d, nil, err
	}
	from, before, err := s.bench.CaseAt(r.Context(), version.Case, number)
	if err != nil {
		return d, nil, err
	}
	d, err = workbench.Difference(from, before, version, after)
	return d, after, err
}

func (s *Server) changes(w http.ResponseWriter, r *http.Request) error {
	d, c, err := s.difference(w, r)
	if err != nil {
		return err
	}
	p := casePage("/changes", d.To, c, reports.DifferenceDocument(d))
	p.Tabs = append(p.Tabs, link{Text: "Changes", Address: layout.ChangesLink("", d.From, d.To), Current: true})
	p.Actions = []link{{Text: "Download the changes", Address: layout.ChangesLink(".xlsx", d.From, d.To)}}
	return s.render(w, r, "document", p)
}

func (s *Server) changesReport(w http.ResponseWriter, r *http.Request) error {
	d, _, err := s.difference(w, r)
	if err != nil {
		return err
	}
	return download(w, fileName(d.To, "-changes"), workbench.Report, func(w io.Writer) error { return reports.WriteDifference(w, d) })
}
