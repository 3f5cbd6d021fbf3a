package web

import (
	"bytes"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

// site is a workbench on a database of its own. Requests reach it without a socket.
type site struct {
	testing.TB
	*Server
}

// newSite also lets its test run beside the others, since they share nothing.
func newSite(t testing.TB) site {
	if test, ok := t.(*testing.T); ok {
		test.Parallel()
	}
	path := filepath.Join(t.TempDir(), "test.db")
	s := New(workbench.New(path), path, t.TempDir())
	s.patience, s.whatIfLimit = testPatience, testPatience // so that a slow machine sees the same pages
	t.Cleanup(func() {
		s.Close()
		if err := s.bench.Close(); err != nil {
			t.Error(err)
		}
	})
	return site{t, s}
}

// reply is the last answer to a request, after any redirects.
type reply struct {
	testing.TB
	*httptest.ResponseRecorder
	address string
}

func request(method, address string, body io.Reader) *http.Request {
	r := httptest.NewRequest(method, address, body)
	r.Host = DefaultAddress
	return r
}

func (s site) send(r *http.Request) reply {
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	if w.Code == http.StatusSeeOther {
		return s.get(w.Header().Get("Location"))
	}
	return reply{s.TB, w, r.URL.RequestURI()}
}

func (s site) get(address string) reply { return s.send(request(http.MethodGet, address, nil)) }

func (s site) post(address string, form url.Values) reply {
	r := request(http.MethodPost, address, strings.NewReader(form.Encode()))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return s.send(r)
}

type file struct {
	name    string
	content []byte
}

func (s site) drop(address string, files ...file) reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, f := range files {
		part, _ := form.CreateFormFile("file", f.name)
		_, _ = part.Write(f.content)
	}
	_ = form.Close()
	r := request(http.MethodPost, address, &body)
	r.Header.Set("Content-Type", form.FormDataContentType())
	return s.send(r)
}

func (s site) keep(c *plan.Case) plan.Version {
	s.Helper()
	imported, err := s.bench.Import(s.Context(), &importer.Input{Content: c, Source: "test.xlsx"}, workbench.ImportOptions{})
	if err != nil {
		s.Fatal(err)
	}
	return imported.Version
}

func (s site) solved(c *plan.Case) {
	s.Helper()
	if _, err := s.bench.Solve(s.Context(), s.keep(c), plan.DefaultOptions()); err != nil {
		s.Fatal(err)
	}
}

var markup = regexp.MustCompile(`<[^>]*>`)

// text is what the page says, on one line.
func (r reply) text() string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(r.Body.String(), " "))), " ")
}

func (r reply) is(status int) reply {
	r.Helper()
	if r.Code != status {
		r.Fatalf("%s: status %d, want %d: %.600s", r.address, r.Code, status, r.text())
	}
	return r
}

func (r reply) says(phrases ...string) reply {
	r.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(r.text(), phrase) {
			r.Errorf("%s does not say %q: %.3000s", r.address, phrase, r.text())
		}
	}
	return r
}

func (r reply) omits(phrase string) reply {
	r.Helper()
	if strings.Contains(r.text(), phrase) {
		r.Errorf("%s says %q: %.3000s", r.address, phrase, r.text())
	}
	return r
}

// sheet returns the text of a sheet of the workbook that was downloaded.
func (r reply) sheet(name string) string {
	r.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(r.is(http.StatusOK).Body.Bytes()))
	if err != nil {
		r.Fatalf("%s: %v", r.address, err)
	}
	defer book.Close()
	rows, err := book.GetRows(name)
	if err != nil {
		r.Fatalf("%s: %v, among %q", r.address, err, book.GetSheetList())
	}
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.Join(row, " ") + "\n")
	}
	return text.String()
}

func workbook(t testing.TB, c *plan.Case) file {
	t.Helper()
	var content bytes.Buffer
	if err := importer.Write(&content, c); err != nil {
		t.Fatal(err)
	}
	return file{"fleet.xlsx", content.Bytes()}
}

// harbour can be solved by hand. Its plant covers 100 MW for 100 × 1,000 h × 20 =
// 2,000,000. The 40 MW more of High cost 1,000,000 + 40 × 1,000 × 50 = 3,000,000,
// half of the time, which makes 3,500,000.
func harbour() *plan.Case {
	return &plan.Case{
		Name: "harbour", Currency: "EUR",
		Plants: []plan.Plant{{
			Name: "Quay", Fuel: "Gas", CapacityMW: plan.Some(100), HeatRate: plan.Some(10), FuelPrice: plan.Some(2), CO2PerFuel: 0.05,
		}},
		Bands:      []plan.Band{{Name: "Peak", Hours: 1000}},
		Candidates: []plan.Candidate{{Name: "Turbine", FixedCost: 1_000_000, CostPerMWh: 50}},
		Scenarios: []plan.Scenario{
			{Name: "Low", Probability: 0.5, DemandMW: []float64{100}},
			{Name: "High", Probability: 0.5, DemandMW: []float64{140}},
		},
	}
}

// endless is a case that branch-and-bound finds plans for, and never finishes.
func endless() *plan.Case {
	c := plantest.Shape{Plants: 10, Bands: 60, Levels: 10}.Scarce(1)
	c.Name = "endless"
	return c
}

// testPatience is only ever used up by a test that fails.
const testPatience = 2 * time.Minute

// eventually waits for something that must happen, however slow the machine.
func eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testPatience); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
