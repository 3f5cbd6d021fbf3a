package workbench

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/capplan/capplan/cmd/internal/version"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// question identifies work of some kind on a run by all else that its answer depends
// on. Another version of the program may answer better, so that counts too.
func question(kind string, runID int64, givens ...any) store.Question {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(append(givens, runID, version.String())); err != nil {
		_, _ = fmt.Fprintf(digest, "%v", givens) // JSON has no infinity, which a bound may be.
	}
	return store.Question{Kind: kind, Key: hex.EncodeToString(digest.Sum(nil)), RunID: runID}
}

// remembered returns the stored answer to a question, or else does the work and stores
// its answer. It stores none that comes with an error, or after ctx has ended.
func remembered[T any](ctx context.Context, db *store.Store, q store.Question, work func() (*T, error)) (*T, error) {
	var answer *T
	found, err := db.Recall(ctx, q, &answer)
	if found || err != nil {
		return answer, err
	}
	answer, err = work()
	if err != nil || ctx.Err() != nil {
		return answer, err
	}
	return answer, remember(ctx, db, q, answer)
}

// remember stores an answer if it may. One who can only read a database can still ask.
func remember(ctx context.Context, db *store.Store, q store.Question, answer any) error {
	if err := db.Remember(ctx, q, answer); !errors.Is(err, store.ErrReadOnly) {
		return err
	}
	return nil
}

// storedSolver returns what does the many solves behind an answer. It stores each that
// runs to its end and does none twice, so work that was interrupted carries on. A stored
// result lacks its Years, which are most of its size and are not needed for any answer.
func storedSolver(db *store.Store) func(context.Context, *expansion.Case, expansion.Request) (*expansion.Result, error) {
	session := expansion.NewSession()
	return func(ctx context.Context, c *expansion.Case, request expansion.Request) (*expansion.Result, error) {
		// The starting plans are left out: they change how soon a gap is proven, but not the proof.
		q := question("solve", 0, c.Hash(), request.Restrictions, request.Gap, request.Brief)
		result := new(expansion.Result)
		found, err := db.Recall(context.WithoutCancel(ctx), q, result)
		if found || err != nil {
			return result, err
		}
		result, err = session.Solve(ctx, c, request)
		if err != nil || (result.Status != plan.Optimal && result.Status != plan.Infeasible) {
			return result, err
		}
		result.Years = nil
		return result, remember(ctx, db, q, result)
	}
}
