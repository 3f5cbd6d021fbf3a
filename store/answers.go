package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// Question identifies work whose answer is worth keeping, because it took solves.
type Question struct {
	Kind string // such as "assessment"
	Key  string // a digest of everything on which the answer depends

	// RunID is the run that the question is about. It is zero for one of the solves
	// behind such a question.
	RunID int64
}

// Recall reads the stored answer to a question into answer, as json.Unmarshal would.
// It reports whether there is one. A question without a Key gets the newest answer of
// its kind about its run.
func (s *Store) Recall(ctx context.Context, q Question, answer any) (found bool, err error) {
	return read(ctx, s, func(tx *sql.Tx) (bool, error) {
		condition, value := "question = ?", any(q.Key)
		if q.Key == "" {
			condition, value = "run_id = ?", q.RunID
		}
		var text []byte
		err := tx.QueryRowContext(ctx, "SELECT answer FROM answers WHERE kind = ? AND "+condition+" ORDER BY id DESC LIMIT 1", q.Kind, value).Scan(&text)
		if errors.Is(err, sql.ErrNoRows) {
			return false, nil
		}
		if err != nil {
			return false, err
		}
		if err := json.Unmarshal(text, answer); err != nil {
			return false, fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
		return true, nil
	})
}

// Remember stores the answer to a question as JSON, unless it has one already.
// Cancelling ctx does not stop it: interrupted work is to keep what it has done.
func (s *Store) Remember(ctx context.Context, q Question, answer any) error {
	ctx = context.WithoutCancel(ctx)
	text, err := json.Marshal(answer)
	if err != nil {
		return err
	}
	return s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `
			INSERT INTO answers (kind, question, run_id, answered_at, answer)
			SELECT ?1, ?2, nullif(?3, 0), ?4, ?5
			WHERE NOT EXISTS (SELECT 1 FROM answers WHERE kind = ?1 AND question = ?2)`,
			q.Kind, q.Key, q.RunID, timestamp{new(time.Now())}, string(text))
		return err
	})
}
