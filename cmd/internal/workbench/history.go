package workbench

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// History returns every version of a case in order of date, each with its newest
// run, which is verified. It solves nothing.
func (w *Workbench) History(ctx context.Context, name string) (*present.History, error) {
	versions, err := w.Versions(ctx, name)
	if err != nil {
		return nil, err
	}
	rounds := make([]present.Round, len(versions))
	cases := make([]schema.Case, len(versions))
	loaders, ctx := errgroup.WithContext(ctx)
	loaders.SetLimit(runtime.GOMAXPROCS(0))
	for i, version := range versions {
		loaders.Go(func() (err error) {
			rounds[i], cases[i], err = w.round(ctx, version)
			return err
		})
	}
	if err := loaders.Wait(); err != nil {
		return nil, err
	}
	for i := 1; i < len(rounds); i++ {
		rounds[i].Inputs = new(present.NewDifferenceOf(versions[i-1], cases[i-1], versions[i], cases[i]))
	}
	return &present.History{Case: versions[0].Case, Rounds: rounds}, nil
}

// Versions lists the versions of a case in order of date, and of number within a day.
func (w *Workbench) Versions(ctx context.Context, name string) ([]plan.Version, error) {
	version, err := w.Version(ctx, name)
	if err != nil {
		return nil, err
	}
	versions, err := w.store.Versions(ctx, version.Case)
	slices.SortStableFunc(versions, func(a, b plan.Version) int { return cmp.Compare(a.Date(), b.Date()) })
	return versions, err
}

func (w *Workbench) round(ctx context.Context, version plan.Version) (present.Round, schema.Case, error) {
	solved, err := w.NewestRun(ctx, version)
	if err != nil {
		return present.Round{}, nil, err
	}
	recipe, err := w.store.Recipe(ctx, version)
	c := solved.Compared()
	return present.Round{Version: version, Case: c.Case, Run: c.Run, Expansion: c.Expansion, Base: recipe.Base, Edits: recipe.Edits}, solved.Case, err
}

// NewestRun is like Run, but gives the case with a nil Run if it has none.
func (w *Workbench) NewestRun(ctx context.Context, version plan.Version) (Solved, error) {
	run, err := w.store.LatestRun(ctx, version)
	switch {
	case err == nil:
		return w.verified(ctx, run)
	case errors.Is(err, store.ErrNotFound):
		c, err := w.store.Content(ctx, version)
		return Solved{Case: c}, err
	default:
		return Solved{}, err
	}
}
