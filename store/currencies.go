package store

import (
	"context"
	"database/sql"
)

// RunCurrencies returns the currency of every run, by its ID. A case may change
// its currency from one version to the next.
//
// Deprecated: A plan.Run has its Currency.
func (s *Store) RunCurrencies(ctx context.Context) (map[int64]string, error) {
	return read(ctx, s, func(tx *sql.Tx) (map[int64]string, error) {
		var run int64
		var currency string
		currencies := map[int64]string{}
		cs := columns{{"r.id", &run}, {"v.currency", &currency}}
		err := scanEach(ctx, tx, cs, func() { currencies[run] = currency }, "FROM runs r JOIN versions v ON v.id = r.version_id")
		return currencies, err
	})
}
