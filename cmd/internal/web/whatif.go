package web

import (
	"maps"
	"net/http"
	"net/url"
	"strconv"

	"github.com/capplan/capplan/cmd/internal/web/internal/knob"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// whatIfBody is the page of the sliders. It has a Trial, or a Problem.
type whatIfBody struct {
	Version plan.Version
	Sliders []knob.Knob
	Trial   workbench.Trial // the answer for this position of the sliders
	Tighten string          // the address of a closer proof, if one can be had
	Problem string

	Variant, Unsaved string // a name that could not be saved under, and why
}

func (s *Server) whatIf(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	return s.renderWhatIf(w, r, c, "")
}

// renderWhatIf answers for the sliders in r.Form. Unsaved says why they were not saved.
func (s *Server) renderWhatIf(w http.ResponseWriter, r *http.Request, c workbench.Stored, unsaved string) error {
	body := whatIfBody{Version: c.Version, Sliders: knob.For(c.Content), Variant: r.Form.Get("variant"), Unsaved: unsaved}
	edits, err := setSliders(body.Sliders, r.Form)
	if err == nil {
		body.Trial, err = s.try(r, c, edits)
	}
	if body.Problem, err = mendable(err); err != nil {
		return err
	}
	if next := body.Trial.NextRound; next > 0 {
		query := maps.Clone(r.Form)
		query.Set("round", strconv.Itoa(next))
		body.Tighten = r.URL.Path + "?" + query.Encode()
	}
	p := casePage("/what-if", c, body)
	if unsaved != "" {
		p.Status = http.StatusBadRequest
	}
	return s.render(w, r, "whatif", p)
}

// setSliders moves the sliders to where a form has them, and returns the edits that makes.
func setSliders(sliders []knob.Knob, form url.Values) (edits []schema.Edit, err error) {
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

func (s *Server) try(r *http.Request, c workbench.Stored, edits []schema.Edit) (workbench.Trial, error) {
	round, _ := strconv.Atoi(r.Form.Get("round")) // Anything else is the first round.
	turns := s.quick
	if round > 0 {
		turns = s.slow // so that nobody's first answer waits for somebody's proof
	}
	done, err := takeTurn(r, turns)
	if err != nil {
		return workbench.Trial{}, err
	}
	defer done()
	trials := s.trials.Load()
	if trials == nil || trials.Case != c.Case || trials.Number != c.Number {
		if trials, err = s.bench.Trials(r.Context(), c); err != nil {
			return workbench.Trial{}, err
		}
		s.trials.Store(trials)
	}
	return trials.Try(r.Context(), edits, round, s.whatIfLimit)
}

func (s *Server) saveVariant(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	var variant workbench.Variant
	edits, err := setSliders(knob.For(c.Content), r.Form)
	if err == nil && len(edits) == 0 {
		err = badRequest("Move a slider first: a variant must differ from its base.")
	} else if err == nil {
		texts := list.Map(edits, schema.Edit.String)
		variant, err = s.bench.SaveVariant(r.Context(), c.Version, texts, workbench.ImportOptions{Case: r.Form.Get("variant")})
	}
	unsaved, err := mendable(err)
	switch {
	case err != nil:
		return err
	case unsaved != "":
		r.URL.RawQuery = r.Form.Encode() // for the links of its tables
		return s.renderWhatIf(w, r, c, unsaved)
	default:
		return s.startSolve(w, r, variant.Stored, workbench.DefaultOptions(variant.Version))
	}
}
