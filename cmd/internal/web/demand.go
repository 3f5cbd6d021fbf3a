package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/cmd/internal/web/internal/jobs"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/uploads"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/words"
	"github.com/capplan/capplan/store"
)

func (s *Server) demandForm(w http.ResponseWriter, r *http.Request) error {
	return s.render(w, r, "demandform", page{Section: "demand", Title: "Turn demand history into a case",
		About: "Each whole year of readings becomes a weather of an expansion case, or a scenario on the load bands of a one-year case."})
}

// demandSettings returns the part of an address that says how to build, without that of its tables.
func demandSettings(r *http.Request) url.Values {
	settings := url.Values{}
	for name, values := range r.URL.Query() {
		values = slices.DeleteFunc(values, isBlank)
		if len(values) > 0 && !strings.Contains(name, ".") {
			settings[name] = values
		}
	}
	return settings
}

func readDemandRequest(form url.Values) (q workbench.DemandRequest, err error) {
	q.Columns, q.Subtract, q.Zones, q.Unit = form[demand.OptionColumn], form[demand.OptionSubtract], form[demand.OptionZone], form.Get("unit")
	q.Encoding = form.Get(demand.OptionEncoding)
	q.Detrend, q.DropSpikes = form.Has("detrend"), form.Has("drop-spikes")
	q.Decimal = map[string]table.Notation{"point": table.DecimalPoint, "comma": table.DecimalComma}[form.Get("decimal")]

	bands, badBands := number(form, "bands", "The number of bands", 0, demand.MinBands, demand.MaxBands)
	gap, badGap := number(form, "max-gap", "The longest gap", 0, 0.01, 8760)
	q.Bands, q.MaxGap = int(bands), time.Duration(gap*float64(time.Hour))
	err = errors.Join(badBands, badGap,
		optional(&q.Hours, form.Get("hours"), demand.ParseHours),
		optional(&q.Growth, form.Get("growth"), demand.ParseGrowth),
		optional(&q.YearStart, form.Get("year-start"), demand.ParseMonth))
	for _, text := range form[demand.OptionProfile] {
		output, badOutput := demand.ParseOutput(text)
		q.Outputs, err = append(q.Outputs, output), errors.Join(err, badOutput)
	}
	if err != nil {
		return q, badRequest("%v", err)
	}
	return q, nil
}

func optional[T any](target *T, text string, parse func(string) (T, error)) (err error) {
	if text != "" {
		*target, err = parse(text)
	}
	return err
}

// splitOffCase finds a case's workbook among demand files. One that still lacks its
// demand cannot be stored, so it is dropped in with them.
func splitOffCase(paths []string) (history []string, workbook string) {
	for i, path := range paths {
		book, err := table.Open(path)
		if err != nil { // Reading it as history will say what is wrong.
			continue
		}
		isCase := book.Format == table.Workbook && words.Index(book.Sheets(), "Candidates") >= 0
		if book.Close() == nil && isCase {
			return slices.Concat(paths[:i], paths[i+1:]), path
		}
	}
	return paths, ""
}

// buildDemand builds from the upload that the path names, with the settings in the query.
func (s *Server) buildDemand(r *http.Request) (*workbench.Demand, error) {
	upload, err := s.upload(r)
	if err != nil {
		return nil, err
	}
	settings := demandSettings(r)
	request, err := readDemandRequest(settings)
	if err != nil {
		return nil, err
	}
	var into workbench.Stored
	if settings.Has("into") {
		if into, err = s.bench.CaseAt(r.Context(), settings.Get("into"), 0); err != nil {
			return nil, err
		}
	}
	request.Files, request.Into = splitOffCase(upload.Paths)
	request.Names = controlNames
	job := jobs.Request{Key: layout.CaseLink("", into.Version), Title: "Reading demand history", Page: "/demand/" + upload.ID + "?" + settings.Encode()}
	return await(s, job, func(ctx context.Context, _ *jobs.Job) (*workbench.Demand, error) {
		if into.Content != nil {
			exported, err := s.uploads.Put(workbench.FileName(into.Version, ""), into.WriteWorkbook)
			if err != nil {
				return nil, err
			}
			defer s.uploads.Discard(exported)
			request.Into = exported.Paths[0]
		}
		return workbench.BuildDemand(ctx, request)
	})
}

func (s *Server) demand(w http.ResponseWriter, r *http.Request, upload *uploads.Upload) error {
	built, err := s.buildDemand(r)
	body := view.Demand{Settings: demandSettings(r), Built: built}
	if _, workbook := splitOffCase(upload.Paths); workbook != "" {
		body.Workbook = filepath.Base(workbook)
	}
	if body.Question, _ = errors.AsType[*demand.ChoiceError](err); body.Question == nil {
		if body.Problem, err = mendable(err); err != nil {
			return err
		}
		body.Problem = strings.ReplaceAll(body.Problem, upload.Folder+string(filepath.Separator), "")
	}
	if body.Cases, err = s.bench.Cases(r.Context(), false); err != nil && !errors.Is(err, store.ErrNoDatabase) {
		return err
	}
	p := page{Section: "demand", Crumbs: []link{{Text: "Demand", Address: "/demand"}}, Title: view.FileNames(upload.Paths), Body: &body}
	if built != nil {
		query := "?" + body.Settings.Encode()
		isWhole := (body.Settings.Has("into") || body.Workbook != "") && len(built.Problems) == 0
		p.Actions = []link{{Text: "Download the workbook", Address: r.URL.Path + "/case.xlsx" + query, Current: !isWhole}}
		if isWhole {
			p.Actions = append(p.Actions, link{Text: "Review and store", Address: r.URL.Path + query, Post: true, Current: true})
		}
	}
	return s.render(w, r, "demand", p)
}

const demandFileName = "demand-case.xlsx"

func (s *Server) demandWorkbook(w http.ResponseWriter, _ *http.Request, built *workbench.Demand) error {
	return download(w, demandFileName, workbench.DemandCase, built.Write)
}

// reviewDemand hands the new workbook to the import, as if it had been dropped in.
func (s *Server) reviewDemand(w http.ResponseWriter, r *http.Request, built *workbench.Demand) error {
	// A case that has no name of its own takes its workbook's.
	made, err := s.uploads.Put(cmp.Or(built.Into, demandFileName), built.Write)
	if err != nil {
		return err
	}
	return redirect(w, r, "/import/"+made.ID+"?"+url.Values{"name": {r.URL.Query().Get("into")}}.Encode())
}
