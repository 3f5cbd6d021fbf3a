// Package web is the workbench in a browser. Its handlers read a request, call
// package workbench, and hand the document of the answer to a template.
package web

import (
	"errors"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/uploads"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/table"
)

// What browsers can ask for at once.
const (
	maxJobs    = 3 // solves and studies
	maxQuick   = 2 // what-ifs, and readings of uploaded files
	maxSlow    = 1
	maxUpload  = table.MaxFileBytes
	maxForm    = 1 << 20 // bytes
	maxUploads = 20
)

// Server is the workbench as an http.Handler.
type Server struct {
	http.Handler
	bench    *workbench.Workbench
	database string // its path, for display
	scratch  string // a folder for files that are on their way in or out

	jobs    *jobs.Board
	uploads *uploads.Shelf
	quick   chan struct{}                    // a token for each piece of quick work under way
	slow    chan struct{}                    // likewise, for the proofs that follow a what-if
	trials  atomic.Pointer[workbench.Trials] // of the version whose sliders moved last

	uploadLimit int64
	patience    time.Duration // how long a request waits for a job before it shows progress
	whatIfLimit time.Duration
}

// New returns a server for a workbench, which keeps uploads in the folder scratch.
// Close it when it is no longer needed.
func New(bench *workbench.Workbench, database, scratch string) *Server {
	s := &Server{
		bench: bench, database: database, scratch: scratch,
		jobs:    jobs.New(maxJobs),
		uploads: uploads.New(scratch, uploads.Limits{Count: maxUploads, Bytes: 4 * maxUpload, Lifetime: 4 * time.Hour}),
		quick:   make(chan struct{}, maxQuick),
		slow:    make(chan struct{}, maxSlow),

		uploadLimit: maxUpload, patience: 600 * time.Millisecond, whatIfLimit: 3 * time.Second,
	}
	mux := http.NewServeMux()
	for _, route := range s.routes() {
		mux.Handle(route.pattern, s.handle(route.serve))
	}
	s.Handler = guard(mux)
	return s
}

// Close stops the jobs, waits until they have stored their plans, and deletes the uploads.
func (s *Server) Close() {
	s.jobs.Close()
	s.uploads.Clear()
}

// handler answers a request, or returns an error for the user to read.
type handler func(http.ResponseWriter, *http.Request) error

// with returns a handler that first finds what a request is about, such as a case or a run.
func with[T any](find func(*http.Request) (T, error), serve func(http.ResponseWriter, *http.Request, T) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		subject, err := find(r)
		if err != nil {
			return err
		}
		return serve(w, r, subject)
	}
}

type route struct {
	pattern string
	serve   handler
}

// routes is listed in docs/routes.md. A case is named in the query, since no
// path can hold a name such as "..".
func (s *Server) routes() []route {
	return []route{
		{"GET /{$}", s.home},
		{"GET /template.xlsx", offer("capplan-template.xlsx", workbench.Template, workbench.WriteTemplate)},
		{"GET /example.xlsx", offer("kestrel-bay.xlsx", workbench.Example, workbench.WriteExample)},
		{"GET /expansion-template.xlsx", offer("capplan-expansion-template.xlsx", workbench.Template, workbench.WriteExpansionTemplate)},
		{"GET /expansion-example.xlsx", offer("kestrel-bay-expansion.xlsx", workbench.Example, workbench.WriteExpansionExample)},
		{"POST /example", s.openExample},
		{"POST /backup", s.backup},

		{"GET /import", s.importForm},
		{"POST /import", s.receive("/import/")},
		{"GET /import/{upload}", with(s.read, s.review)},
		{"POST /import/{upload}", s.store},
		{"GET /import/{upload}/marked.xlsx", with(s.read, s.markedCopy)},

		{"GET /case", with(s.openCase, s.history)},
		{"GET /case/inputs", with(s.openCase, s.inputs)},
		{"GET /case/inputs.xlsx", with(s.openCase, s.export)},
		{"GET /case/expansion.xlsx", with(s.openCase, s.expansionDraft)},
		{"GET /case/history.xlsx", with(s.openCase, s.historyReport)},
		{"GET /case/changes", with(s.openCase, s.changes)},
		{"GET /case/changes.xlsx", with(s.openCase, s.changesReport)},
		{"GET /case/sweep", with(s.openCase, s.sweepForm)},
		{"POST /case/sweep", with(s.openCase, s.beginSweep)},
		{"GET /case/what-if", with(s.openCase, s.whatIf)},
		{"POST /case/what-if", with(s.openCase, s.saveVariant)},
		{"POST /case/solve", with(s.openCase, s.solve)},
		{"POST /case/reapply", with(s.openCase, s.reapply)},
		{"POST /case/archive", with(s.openCase, s.archive)},

		{"GET /jobs/{job}", with(s.findJob, s.job)},
		{"GET /jobs/{job}/progress", s.progress},
		{"POST /jobs/{job}/stop", with(s.findJob, s.stopJob)},

		{"GET /runs", s.runs},
		{"GET /runs/{run}", with(s.openRun, s.decision)},
		{"GET /runs/{run}/builds", with(s.openRun, s.topic)},
		{"GET /runs/{run}/fleet", with(s.openRun, s.topic)},
		{"GET /runs/{run}/limits", with(s.openRun, s.topic)},
		{"GET /runs/{run}/schedule", with(s.openRun, s.topic)},
		{"GET /runs/{run}/capacity", with(s.openRun, s.topic)},
		{"GET /runs/{run}/energy", with(s.openRun, s.topic)},
		{"GET /runs/{run}/cost", with(s.openRun, s.topic)},
		{"GET /runs/{run}/reliability", with(s.openRun, s.topic)},
		{"GET /runs/{run}/week", with(s.openRun, s.week)},
		{"GET /runs/{run}/risk", with(s.assess, s.risk)},
		{"GET /runs/{run}/risk.xlsx", with(s.assess, s.riskReport)},
		{"GET /runs/{run}/regret", with(s.tryPlan, s.regret)},
		{"GET /runs/{run}/regret.xlsx", with(s.tryPlan, s.regretReport)},
		{"GET /runs/{run}/search", with(s.openRun, s.search)},
		{"GET /runs/{run}/report.xlsx", with(s.openRun, s.report)},

		{"GET /compare", with(s.comparison, s.compare)},
		{"GET /compare/report.xlsx", with(s.comparison, s.compareReport)},

		{"GET /sweeps/{sweep}", with(s.findSweep, s.sweep)},
		{"POST /sweeps/{sweep}", with(s.findSweep, s.startSweep)},
		{"GET /sweeps/{sweep}/report.xlsx", with(s.findSweep, s.sweepReport)},

		{"GET /demand", s.demandForm},
		{"POST /demand", s.receive("/demand/")},
		{"GET /demand/{upload}", with(s.upload, s.demand)},
		{"POST /demand/{upload}", with(s.buildDemand, s.reviewDemand)},
		{"GET /demand/{upload}/case.xlsx", with(s.buildDemand, s.demandWorkbook)},

		{"GET /static/{file}", serveStatic},
		{"/", func(http.ResponseWriter, *http.Request) error { return errNoPage }},
	}
}

func (s *Server) handle(serve handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := serve(w, r)
		if address, ok := errors.AsType[detour](err); ok {
			http.Redirect(w, r, string(address), http.StatusSeeOther)
		} else if err != nil {
			s.fail(w, r, err)
		}
	})
}

// takeTurn waits until there is room for work that is done within a request. The
// caller must call done.
func takeTurn(r *http.Request, turns chan struct{}) (done func(), err error) {
	select {
	case turns <- struct{}{}:
		return func() { <-turns }, nil
	case <-r.Context().Done():
		return nil, r.Context().Err()
	case <-time.After(time.Minute):
		return nil, jobs.ErrBusy
	}
}

// readForm fills in r.Form from the address and from a body that holds no files.
func readForm(r *http.Request) error {
	r.Body = http.MaxBytesReader(nil, r.Body, maxForm)
	if err := r.ParseForm(); err != nil {
		return badRequest("The form could not be read. Go back, and send it again.")
	}
	return nil
}

func redirect(w http.ResponseWriter, r *http.Request, address string) error {
	http.Redirect(w, r, address, http.StatusSeeOther)
	return nil
}
