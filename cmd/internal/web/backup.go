package web

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/capplan/capplan/cmd/internal/outfile"
)

// backup sends a consistent copy of the database, by way of a file: it may be too
// large for memory.
func (s *Server) backup(w http.ResponseWriter, r *http.Request) error {
	done, err := takeTurn(r, s.quick)
	if err != nil {
		return err
	}
	defer done()
	folder, err := os.MkdirTemp(s.scratch, "capplan-backup-*")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // the copy has been sent
	path := filepath.Join(folder, "backup.db")
	if err := s.bench.Backup(r.Context(), path); err != nil {
		return err
	}
	stem := strings.TrimSuffix(filepath.Base(s.database), filepath.Ext(s.database))
	attach(w, outfile.SafeName(stem)+time.Now().Format("-2006-01-02.db"), "application/vnd.sqlite3")
	http.ServeFile(w, r, path)
	return nil
}
