package web

import (
	"context"
	"fmt"
	"net/http"

	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
)

// newer tells the reader of a page that its inputs are no longer the newest.
type newer struct {
	Title, Text string
	Actions     []link
}

// findNewer returns nil if a page shows no version, or one that is up to date.
func (s *Server) findNewer(ctx context.Context, p page) (*newer, error) {
	if p.Input.Number == 0 {
		return nil, nil
	}
	newest, err := s.bench.Version(ctx, p.Input.Case)
	if err != nil {
		return nil, err
	}
	if newest.Number == p.Input.Number {
		return s.findNewerBase(ctx, p.Input)
	}
	n := &newer{
		Title: fmt.Sprintf("This is version %d.", p.Input.Number), Text: fmt.Sprintf("Version %d has been stored since.", newest.Number),
		Actions: []link{{Text: fmt.Sprintf("Open version %d", newest.Number), Address: layout.CaseLink("", newest)}},
	}
	if p.PlanOf != 0 {
		n.Actions = append(n.Actions, link{Text: fmt.Sprintf("Try this plan on version %d", newest.Number), Address: layout.RegretLink(p.PlanOf, "", newest)})
	}
	return n, nil
}

func (s *Server) findNewerBase(ctx context.Context, variant plan.Version) (*newer, error) {
	recipe, err := s.bench.Recipe(ctx, variant)
	if err != nil || !recipe.IsVariant() || recipe.Base.Case == variant.Case {
		return nil, err
	}
	newest, err := s.bench.Version(ctx, recipe.Base.Case)
	if err != nil || newest.Number == recipe.Base.Number {
		return nil, err
	}
	return &newer{
		Title:   "Its base has moved on.",
		Text:    fmt.Sprintf("This variant was made from version %d of %s.", recipe.Base.Number, newest.Case),
		Actions: []link{{Text: fmt.Sprintf("Make its edits to version %d, and solve", newest.Number), Address: layout.CaseLink("/reapply", variant), Post: true}},
	}, nil
}

// reapply makes a variant's edits to the newest version of its base, and solves that.
func (s *Server) reapply(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	variant, err := s.bench.Reapply(r.Context(), c.Version, plan.Version{}, "")
	if err != nil {
		return err
	}
	return s.startSolve(w, r, variant.Stored, workbench.DefaultOptions(variant.Version))
}
