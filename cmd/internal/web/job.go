package web

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/words"
)

// storedAt is the result of a job that stores its work: the address to see it at.
type storedAt string

// start leads to a job's result if that is quickly done, and otherwise to its progress.
func (s *Server) start(w http.ResponseWriter, r *http.Request, request jobs.Request, work jobs.Work) error {
	job, err := s.jobs.Start(request, work)
	if err != nil {
		return err
	}
	job.Wait(s.patience)
	return redirect(w, r, jobLink(job))
}

func jobLink(job *jobs.Job) string { return "/jobs/" + job.ID }

func (s *Server) findJob(r *http.Request) (*jobs.Job, error) {
	if job := s.jobs.Find(r.PathValue("job")); job != nil {
		return job, nil
	}
	return nil, notFound("This work has ended. If it was a solve, its result is under Runs.")
}

// job shows progress, and once the work has ended leads to its result.
func (s *Server) job(w http.ResponseWriter, r *http.Request, job *jobs.Job) error {
	state := job.State()
	if address, ok := state.Result.(storedAt); ok {
		return redirect(w, r, string(address))
	}
	switch {
	case state.Err != nil && (job.Page == "" || state.Stopped):
		s.jobs.Forget(job)
		return state.Err
	case state.Ended:
		return redirect(w, r, job.Page)
	default:
		return s.renderProgress(w, r, job, state)
	}
}

// progress is what the script polls. It has no content once the job has ended.
func (s *Server) progress(w http.ResponseWriter, r *http.Request) error {
	if job := s.jobs.Find(r.PathValue("job")); job != nil {
		if state := job.State(); !state.Ended {
			return s.renderProgress(w, r, job, state)
		}
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

// progressBody is a job that is still running.
type progressBody struct {
	jobs.State
	ID, Elapsed, Left string
	Solve             *document.Document // nil for a study
}

func (s *Server) renderProgress(w http.ResponseWriter, r *http.Request, job *jobs.Job, state jobs.State) error {
	elapsed := time.Since(job.Started)
	body := progressBody{State: state, ID: job.ID, Elapsed: words.Duration(max(1, elapsed.Seconds()))}
	body.Left = workbench.TimeLeft(elapsed, state.Done, state.Total)
	if job.Search {
		body.Solve = reports.ProgressDocument(state.Trail, job.Unit, elapsed)
	}
	return s.render(w, r, "job", page{Title: job.Title, Body: body})
}

func (s *Server) stopJob(w http.ResponseWriter, r *http.Request, job *jobs.Job) error {
	job.Stop()
	job.Wait(s.patience)
	return redirect(w, r, jobLink(job))
}

// await does the work behind the page at request.Page, or recalls it: versions and
// runs never change, so neither does the answer for an address that names them.
// If the work takes long, the error is a detour to its progress.
func await[T any](s *Server, request jobs.Request, work func(context.Context, *jobs.Job) (T, error)) (none T, _ error) {
	request.Key += request.Page
	job, err := s.jobs.Recall(request, func(ctx context.Context, job *jobs.Job) (any, error) {
		answer, err := work(ctx, job)
		return answer, cmp.Or(ctx.Err(), err) // half an answer must not be recalled as the whole
	})
	if err != nil {
		return none, err
	}
	job.Wait(s.patience)
	switch state := job.State(); {
	case !state.Ended:
		return none, detour(jobLink(job))
	case state.Err != nil:
		s.jobs.Forget(job) // so that a reload tries again
		return none, state.Err
	default:
		return state.Result.(T), nil
	}
}
