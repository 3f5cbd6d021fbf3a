package web

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"strings"
	"sync"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/cmd/internal/version"
	"github.com/capplan/capplan/cmd/internal/web/internal/chart"
	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

//go:embed templates static
var files embed.FS

// page is what the layout needs, and in Body what one page's template needs.
type page struct {
	Status  int    // zero: OK
	Section string // of the top bar
	Crumbs  []link
	Title   string
	About   string // a line under the title
	Actions []link
	Tabs    []link
	Body    any
	Topics  []string // that it shows of a document

	Input  plan.Version // that the page shows, if any
	PlanOf int64        // the run whose plan it shows, if any

	// Filled in by render.
	URL               *url.URL
	Newer             *newer
	Running           []*jobs.Job
	Database, Program string
}

type link struct {
	Text, Address string
	Current       bool // of a tab; an action that is Current is the main one
	Post          bool
}

// Rows returns the part of a table that the page's address asks for.
func (p page) Rows(t *document.Table) *layout.Table { return layout.NewTable(t, p.URL) }

// Cards lays out the page's topics of a document, or all of it if it names none.
func (p page) Cards(d *document.Document) []layout.Band {
	return layout.Bands(d.Blocks(document.Browse, p.Topics...), p.URL, chart.Full)
}

// CardsBeside is like Cards, for the room that a side panel leaves.
func (p page) CardsBeside(d *document.Document) []layout.Band {
	return layout.Bands(d.Blocks(document.Browse, p.Topics...), p.URL, chart.Medium)
}

// templates are parsed on first use, to keep them out of every other command's start.
var templates = sync.OnceValue(func() map[string]*template.Template {
	shared := template.Must(template.New("").Funcs(template.FuncMap{
		"count":     present.Count,
		"whole":     func(n int) string { return present.Fixed(float64(n), 0) },
		"typed":     view.Typed,
		"sentence":  view.Sentence,
		"codePages": table.CodePages,
		"caseLink":  layout.CaseLink,
	}).ParseFS(files, "templates/shared/*.html"))

	pages := map[string]*template.Template{}
	names, _ := fs.Glob(files, "templates/*.html") // the pattern is valid
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(files, name))
	}
	return pages
})

// render sends a page whole, or not at all.
func (s *Server) render(w http.ResponseWriter, r *http.Request, name string, p page) (err error) {
	if p.Newer, err = s.findNewer(r.Context(), p); err != nil {
		return err
	}
	p.URL, p.Running, p.Database, p.Program = r.URL, s.jobs.Running(), s.database, version.String()
	var html bytes.Buffer
	if err := templates()[name].ExecuteTemplate(&html, "layout", p); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(cmp.Or(p.Status, http.StatusOK))
	_, _ = html.WriteTo(w) // a browser that has left needs no answer
	return nil
}

// download sends a workbook whole, or not at all. The name must be safe for a file.
func download(w http.ResponseWriter, name string, kind workbench.Output, write func(io.Writer) error) error {
	var workbook bytes.Buffer
	if err := outfile.Sealed(string(kind), write)(&workbook); err != nil {
		return err
	}
	attach(w, name, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
	w.Header().Set("Content-Length", strconv.Itoa(workbook.Len()))
	_, _ = workbook.WriteTo(w) // as above
	return nil
}

// downloadReport sends a document as an Excel report.
func downloadReport(w http.ResponseWriter, name string, d *document.Document) error {
	return download(w, name, workbench.Report, workbench.ReportWriter(d))
}

// attach has the browser save the answer as a file.
func attach(w http.ResponseWriter, name, contentType string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// staticTypes stands in for the system's table, which on Windows can call a script plain text.
var staticTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
}

func serveStatic(w http.ResponseWriter, r *http.Request) error {
	name := r.PathValue("file")
	content, err := files.ReadFile("static/" + name)
	if err != nil {
		return errNoPage
	}
	w.Header().Set("Content-Type", staticTypes[path.Ext(name)])
	_, _ = w.Write(content) // as above
	return nil
}
