package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/knob"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

func (s *Server) sweepForm(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	return s.renderSweepForm(w, r, c, "")
}

func (s *Server) renderSweepForm(w http.ResponseWriter, r *http.Request, c workbench.Stored, problem string) error {
	studies, err := s.bench.Studies(r.Context(), c.Case)
	if err != nil {
		return err
	}
	p := casePage("/sweep", c, view.NewSweepForm(c.Version, knob.For(c.Content), r.Form, problem, studies))
	if problem != "" {
		p.Status = http.StatusBadRequest
	}
	return s.render(w, r, "sweepform", p)
}

func (s *Server) beginSweep(w http.ResponseWriter, r *http.Request, c workbench.Stored) error {
	swept, err := s.designSweep(r, c)
	problem, err := mendable(err)
	switch {
	case err != nil:
		return err
	case problem != "":
		return s.renderSweepForm(w, r, c, problem)
	default:
		return s.startSweep(w, r, swept)
	}
}

// designSweep stores the study that r.Form asks for: a tornado, or the ranges of ticked
// knobs and those that are written out.
func (s *Server) designSweep(r *http.Request, c workbench.Stored) (workbench.Swept, error) {
	if r.Form.Has("swing") {
		percent, err := number(r.Form, "swing", "The change", 100*study.DefaultSwing, 0.01, 100)
		if err != nil {
			return workbench.Swept{}, err
		}
		return s.bench.BeginSweep(r.Context(), c, study.Design{Tornado: true, Swing: percent / 100})
	}
	var ranges []string
	for _, k := range knob.For(c.Content) {
		if slices.Contains(r.Form["vary"], k.Field) {
			text, err := readRange(k, r.Form)
			if err != nil {
				return workbench.Swept{}, err
			}
			ranges = append(ranges, text)
		}
	}
	ranges = slices.DeleteFunc(append(ranges, r.Form["range"]...), isBlank)
	if len(ranges) == 0 {
		return workbench.Swept{}, badRequest("Tick one input to vary, or two.")
	}
	return s.bench.BeginSweep(r.Context(), c, study.Design{}, ranges...)
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

func readRange(k knob.Knob, form url.Values) (string, error) {
	from, to := k.Span()
	from, err := number(form, "from."+k.Field, k.Label, from, k.Least(), knob.Most)
	if err != nil {
		return "", err
	}
	if to, err = number(form, "to."+k.Field, k.Label, to, k.Least(), knob.Most); err != nil {
		return "", err
	}
	points, err := number(form, "points."+k.Field, "The number of points", knob.Points, 2, plan.MaxPoints)
	return k.Range(from, to, int(points)), err
}

// startSweep solves the points that a study lacks.
func (s *Server) startSweep(w http.ResponseWriter, r *http.Request, swept workbench.Swept) error {
	address := layout.SweepLink(swept.Study.ID, "")
	return s.start(w, r, jobs.Request{Key: address, Title: "Sweeping " + swept.Study.Input.Case}, func(ctx context.Context, job *jobs.Job) (any, error) {
		err := s.bench.Sweep(ctx, swept, func(p study.Progress) { job.Counted(p.Done, p.Total) })
		if err != nil && ctx.Err() == nil { // one that was stopped has kept its points
			return nil, err
		}
		return storedAt(address), nil
	})
}

func (s *Server) findSweep(r *http.Request) (workbench.Swept, error) {
	id, err := strconv.ParseInt(r.PathValue("sweep"), 10, 64)
	if err != nil {
		return workbench.Swept{}, errNoPage
	}
	return s.bench.Study(r.Context(), id)
}

func (s *Server) sweep(w http.ResponseWriter, r *http.Request, swept workbench.Swept) error {
	id, input := swept.Study.ID, swept.Study.Input
	p := page{
		Section: "cases", Title: view.SweepTitle(swept.Study), Body: swept.Document(), Input: input,
		Crumbs:  append(caseCrumbs(input), link{Text: "Sweep", Address: layout.CaseLink("/sweep", input)}),
		About:   fmt.Sprintf("Version %d · started %s", input.Number, view.Time(swept.Study.StartedAt)),
		Actions: []link{{Text: "Download the sweep", Address: layout.SweepLink(id, "/report.xlsx"), Current: true}},
	}
	if !swept.Study.Finished {
		p.Actions = slices.Insert(p.Actions, 0, link{Text: "Solve the rest", Address: layout.SweepLink(id, ""), Post: true})
	}
	return s.render(w, r, "document", p)
}

func (s *Server) sweepReport(w http.ResponseWriter, _ *http.Request, swept workbench.Swept) error {
	return downloadReport(w, swept.ReportName(), swept.Document())
}
