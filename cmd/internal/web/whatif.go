package web

import (
	"context"
	"net/http"
	"net/url"

	"github.com/capplan/capplan/cmd/internal/web/internal/knob"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/plan"
)

// whatIfBody is the page of the sliders. It has a Trial, or a Problem.
type whatIfBody struct {
	Version plan.Version
	Sliders []knob.Knob
	Trial   *document.Document // the answer for this position of the sliders
	Problem string

	Variant, Unsaved string // a name that could not be saved under, and why
}

func (s *Server) whatIf(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openOneYearCase(w, r)
	if err != nil {
		return err
	}
	return s.renderWhatIf(w, r, version, c, "")
}

// renderWhatIf answers for the sliders in r.Form. Unsaved says why they were not saved.
func (s *Server) renderWhatIf(w http.ResponseWriter, r *http.Request, version plan.Version, c *plan.Case, unsaved string) error {
	body := whatIfBody{Version: version, Sliders: knob.For(c), Variant: r.Form.Get("variant"), Unsaved: unsaved}
	edits, err := setSliders(body.Sliders, r.Form)
	if err == nil {
		body.Trial, err = s.try(r, version, c, edits)
	}
	if body.Problem, err = mendable(err); err != nil {
		return err
	}
	p := casePage("/what-if", version, c, body)
	if unsaved != "" {
		p.Status = http.StatusBadRequest
	}
	return s.render(w, r, "whatif", p)
}

// setSliders moves the sliders to where a form has them, and returns the edits that makes.
func setSliders(sliders []knob.Knob, form url.Values) (edits []plan.Edit, err error) {
	for i := range sliders {
		k := &sliders[i]
		if k.Value, err = number(form, k.Field, k.Label, k.Rest, k.Least(), knob.Most); err != nil {
			return nil, err
		}
		if k.Value != k.Rest {
			edits = append(edits, k.Edit())
		}
	}
	return edits, nil
}

func (s *Server) try(r *http.Request, version plan.Version, c *plan.Case, edits []plan.Edit) (*document.Document, error) {
	done, err := s.takeTurn(r)
	if err != nil {
		return nil, err
	}
	defer done()
	solved, err := workbench.Try(r.Context(), c, edits, s.whatIfLimit)
	if err != nil {
		return nil, err
	}
	var base plan.Optional
	if len(edits) > 0 && solved.Run.Proven() {
		base = s.optimum(r.Context(), version, c)
	}
	return reports.TrialDocument(solved.Case.(*plan.Case), solved.Run, version, base), nil
}

// optimum returns the cost of a version as it stands, if that is quickly proven.
func (s *Server) optimum(ctx context.Context, version plan.Version, c *plan.Case) (cost plan.Optional) {
	key := view.CaseLink("", version)
	if known, ok := s.optima.Load(key); ok {
		return known.(plan.Optional)
	}
	solved, err := workbench.Try(ctx, c, nil, s.whatIfLimit)
	if err != nil {
		return cost // the answer stands without it
	}
	if solved.Run.Proven() {
		cost = solved.Run.ExpectedCost
	}
	s.optima.Store(key, cost)
	return cost
}

func (s *Server) saveVariant(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openOneYearCase(w, r)
	if err != nil {
		return err
	}
	var variant workbench.Variant
	edits, err := setSliders(knob.For(c), r.Form)
	if err == nil && len(edits) == 0 {
		err = badRequest("Move a slider first: a variant must differ from its base.")
	} else if err == nil {
		texts := make([]string, len(edits))
		for i, edit := range edits {
			texts[i] = edit.String()
		}
		variant, err = s.bench.SaveVariant(r.Context(), s.bench.ExactRef(r.Context(), version), texts, workbench.ImportOptions{Case: r.Form.Get("variant")})
	}
	unsaved, err := mendable(err)
	switch {
	case err != nil:
		return err
	case unsaved != "":
		r.URL.RawQuery = r.Form.Encode() // for the links of its tables
		return s.renderWhatIf(w, r, version, c, unsaved)
	default:
		return s.startSolve(w, r, variant.Version, c, workbench.DefaultOptions(version))
	}
}
