package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
)

// expansionInput returns the size of an expansion case, and its parts, each after
// those that it refers to.
func expansionInput(c *expansion.Case) (Size, []part) {
	size := Size{Plants: len(c.Plants), Candidates: len(c.Candidates), Scenarios: max(1, len(c.Futures))}
	return size, []part{
		newSheetPart(c, "Plants", "expansion_plants"),
		newSheetPart(c, "Candidates", "expansion_candidates"),
		newSheetPart(c, "Fuels", "fuels"),
		newSheetPart(c, "Futures", "futures"),
		newSheetPart(c, "Orders", "order_limits"),
		newSheetPart(c, "Outlook", "outlook"),
		nest(figureTable, "outlook_row", &c.Outlook, func(t *expansion.Trend) *[]expansion.Figure { return &t.Figures }),
		hoursPart{c},
	}
}

var figureTable = table[expansion.Figure]{"outlook_figures", "version_id", func(f *expansion.Figure) columns {
	return columns{{"year", &f.Year}, {"value", &f.Value}, {"weather", &f.Weather}}
}}

var profileTable = table[expansion.Profile]{"profiles", "hour_set_id", func(p *expansion.Profile) columns {
	return columns{{"profile", &p.Name}}
}}

var shareTable = table[float64]{"profile_shares", "hour_set_id", func(share *float64) columns { return columns{{"share", share}} }}

var hourSetLink = table[int64]{"version_hours", "version_id", func(id *int64) columns { return columns{{"hour_set_id", id}} }}

// hoursPart stores the Hours sheet. It is most of a case and seldom changes, so
// all versions with equal Hours share one set of rows.
type hoursPart struct{ *expansion.Case }

func (c hoursPart) parts() []part {
	named := newSheetPart(c.Case, "Hours", "hours")
	named.owner = "hour_set_id"
	return []part{
		named,
		profileTable.holding(&c.Hours.Profiles),
		nest(shareTable, "profile_position", &c.Hours.Profiles, func(p *expansion.Profile) *[]float64 { return &p.Values }),
	}
}

func (c hoursPart) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(c.Hours); err != nil {
		return err
	}
	hash := hex.EncodeToString(digest.Sum(nil))
	var id int64
	err := tx.QueryRowContext(ctx, "SELECT id FROM hour_sets WHERE content_hash = ?", hash).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		id, err = saveWhole(ctx, tx, "hour_sets", columns{{"content_hash", &hash}}, c.parts())
	}
	if err != nil {
		return err
	}
	return hourSetLink.insert(ctx, tx, owner, []int64{id})
}

func (c hoursPart) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	var id int64
	var hasDurations bool
	err := tx.QueryRowContext(ctx, `
		SELECT hour_set_id, h.hours IS NOT NULL FROM version_hours JOIN hours h USING (hour_set_id)
		WHERE version_id = ? AND h.position = 1`, owner).Scan(&id, &hasDurations)
	if errors.Is(err, sql.ErrNoRows) {
		return errAltered
	}
	if err != nil {
		return err
	}
	if hasDurations {
		c.Hours.Duration = []float64{} // The sheet would leave out a column whose every duration is 1.
	}
	err = loadParts(ctx, tx, id, c.parts())
	if err == nil && slices.ContainsFunc(c.Hours.Profiles, func(p expansion.Profile) bool { return len(p.Values) != len(c.Hours.Load) }) {
		return errAltered
	}
	return err
}
