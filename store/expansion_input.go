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
	"github.com/capplan/capplan/solver/plan"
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
		hoursPart{&c.Hours},
	}
}

var figureTable = table[expansion.Figure]{"outlook_figures", "version_id", func(f *expansion.Figure) columns {
	return columns{{"year", &f.Year}, {"value", &f.Value}, {"weather", &f.Weather}}
}}

type hourRow struct {
	load     float64
	weather  string
	duration plan.Optional
}

var hourTable = table[hourRow]{"hours", "hour_set_id", func(h *hourRow) columns {
	return columns{{"load", &h.load}, {"weather", &h.weather}, {"hours", nullable{&h.duration}}}
}}

var profileTable = table[expansion.Profile]{"profiles", "hour_set_id", func(p *expansion.Profile) columns {
	return columns{{"profile", &p.Name}}
}}

var shareTable = table[float64]{"profile_shares", "hour_set_id", func(share *float64) columns { return columns{{"share", share}} }}

var hourSetLink = table[int64]{"version_hours", "version_id", func(id *int64) columns { return columns{{"hour_set_id", id}} }}

// hoursPart stores the Hours sheet. It is most of a case and seldom changes, so
// all versions with equal Hours share one set of rows.
type hoursPart struct{ *expansion.Hours }

func (h hoursPart) parts(rows *[]hourRow) []part {
	return []part{
		hourTable.holding(rows),
		profileTable.holding(&h.Profiles),
		nest(shareTable, "profile_position", &h.Profiles, func(p *expansion.Profile) *[]float64 { return &p.Values }),
	}
}

func (h hoursPart) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(h.Hours); err != nil {
		return err
	}
	hash := hex.EncodeToString(digest.Sum(nil))
	var id int64
	err := tx.QueryRowContext(ctx, "SELECT id FROM hour_sets WHERE content_hash = ?", hash).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		id, err = saveWhole(ctx, tx, "hour_sets", columns{{"content_hash", &hash}}, h.parts(new(h.rows())))
	}
	if err != nil {
		return err
	}
	return hourSetLink.insert(ctx, tx, owner, []int64{id})
}

func (h hoursPart) rows() []hourRow {
	rows := make([]hourRow, len(h.Load))
	for i, load := range h.Load {
		rows[i].load = load
	}
	for i, weather := range h.Weather {
		rows[i].weather = weather
	}
	for i, duration := range h.Duration {
		rows[i].duration = plan.Some(duration)
	}
	return rows
}

func (h hoursPart) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	ids, err := hourSetLink.all(ctx, tx, owner)
	if err != nil {
		return err
	}
	if len(ids) != 1 {
		return errAltered
	}
	var rows []hourRow
	if err := loadParts(ctx, tx, ids[0], h.parts(&rows)); err != nil {
		return err
	}
	hasWeathers := slices.ContainsFunc(rows, func(row hourRow) bool { return row.weather != "" })
	hasDurations := slices.ContainsFunc(rows, func(row hourRow) bool { return row.duration.Set })
	for _, row := range rows {
		h.Load = append(h.Load, row.load)
		if hasWeathers {
			h.Weather = append(h.Weather, row.weather)
		}
		if hasDurations {
			h.Duration = append(h.Duration, row.duration.Value)
		}
	}
	if slices.ContainsFunc(h.Profiles, func(p expansion.Profile) bool { return len(p.Values) != len(rows) }) {
		return errAltered
	}
	return nil
}
