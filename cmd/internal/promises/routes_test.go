package promises

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/internal/web"
	"github.com/capplan/capplan/cmd/internal/workbench"
)

// releasedPages are the addresses of stored work, which users bookmark and scripts fetch.
const releasedPages = `
	/ /template.xlsx /example.xlsx /import /demand /runs
	/case?name=estuary /case/inputs?name=estuary&version=1 /case/inputs.xlsx?name=estuary /case/history.xlsx?name=estuary
	/case/changes?name=estuary&from=1 /case/changes.xlsx?name=estuary /case/sweep?name=estuary /case/what-if?name=estuary
	/runs/1 /runs/1/builds /runs/1/fleet /runs/1/limits /runs/1/search /runs/1/report.xlsx /runs/3
	/runs/1/risk /runs/1/risk.xlsx /runs/1/regret?name=estuary /runs/1/regret.xlsx?name=estuary
	/compare?run=1&run=7 /compare/report.xlsx?run=1&run=7
	/sweeps/1 /sweeps/2 /sweeps/3 /sweeps/1/report.xlsx`

func TestReleasedPagesOpen(t *testing.T) {
	enterFolder(t)
	copyFile(t, releasedDatabase, "capplan.db")
	bench := workbench.New("capplan.db")
	defer bench.Close()
	server := web.New(bench, "capplan.db", t.TempDir())
	defer server.Close()

	for address := range strings.FieldsSeq(releasedPages) {
		response := httptest.NewRecorder()
		server.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost"+address, nil))
		// A page that takes a while sends the browser on to its progress.
		if response.Code != http.StatusOK && !strings.HasPrefix(response.Header().Get("Location"), "/jobs/") {
			t.Errorf("%s: got status %d", address, response.Code)
		}
	}
}
