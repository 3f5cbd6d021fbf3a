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
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/study"
)

func (s *Server) sweepForm(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	return s.renderSweepForm(w, r, version, c, "")
}

func (s *Server) renderSweepForm(w http.ResponseWriter, r *http.Request, version plan.Version, c schema.Case, problem string) error {
	studies, err := s.bench.Studies(r.Context(), version.Case)
	if err != nil {
		return err
	}
	p := casePage("/sweep", version, c, view.NewSweepForm(version, knob.For(c), r.Form, problem, studies))
	if problem != "" {
		p.Status = http.StatusBadRequest
	}
	return s.render(w, r, "sweepform", p)
}

func (s *Server) beginSweep(w http.ResponseWriter, r *http.Request) error {
	version, c, err := s.openCase(w, r)
	if err != nil {
		return err
	}
	var swept workbench.Swept
	design, err := readDesign(c, r.Form)
	if err == nil {
		swept, err = s.bench.BeginSweep(r.Context(), version, design)
	}
	problem, err := mendable(err)
	switch {
	case err != nil:
		return err
	case problem != "":
		return s.renderSweepForm(w, r, version, c, problem)
	default:
		return s.startSweep(w, r, swept)
	}
}

// readDesign takes a tornado, the ranges of ticked knobs, and ranges that are written out.
func readDesign(c schema.Case, form url.Values) (design study.Design, err error) {
	if form.Has("swing") {
		percent, err := number(form, "swing", "The change", 100*study.DefaultSwing, 0.01, 100)
		return study.Design{Tornado: true, Swing: percent / 100}, err
	}
	var texts []string
	for _, k := range knob.For(c) {
		if slices.Contains(form["vary"], k.Field) {
			text, err := readRange(k, form)
			if err != nil {
				return design, err
			}
			texts = append(texts, text)
		}
	}
	for _, text := range append(texts, form["range"]...) {
		if strings.TrimSpace(text) != "" {
			r, err := plan.ParseRangeOf(c.Schema(), text)
			if err != nil {
				return design, err
			}
			design.Ranges = append(design.Ranges, r)
		}
	}
	if len(design.Ranges) == 0 {
		return design, badRequest("Tick one input to vary, or two.")
	}
	return design, nil
}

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

func (s *Server) sweep(w http.ResponseWriter, r *http.Request) error {
	swept, err := s.findSweep(r)
	if err != nil {
		return err
	}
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

func (s *Server) resumeSweep(w http.ResponseWriter, r *http.Request) error {
	swept, err := s.findSweep(r)
	if err != nil {
		return err
	}
	return s.startSweep(w, r, swept)
}

func (s *Server) sweepReport(w http.ResponseWriter, r *http.Request) error {
	swept, err := s.findSweep(r)
	if err != nil {
		return err
	}
	return download(w, swept.ReportName(), workbench.Report, swept.WriteReport)
}
