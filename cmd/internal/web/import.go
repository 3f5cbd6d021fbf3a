package web

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/cmd/internal/web/internal/view"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

var importCrumbs = []link{{Text: "Import", Address: "/import"}}

func (s *Server) importForm(w http.ResponseWriter, r *http.Request) error {
	return s.render(w, r, "welcome", page{Section: "import", Title: "Import a workbook",
		About: "It is checked first. Nothing is stored until you have seen what it holds and what has changed."})
}

// reading is what the importer made of an upload: an input, or problems.
type reading struct {
	importer.File
	isCSV              bool
	input              *importer.Input
	problems, warnings []importer.Problem
}

func (s *Server) read(r *http.Request) (reading, error) {
	upload, err := s.upload(r)
	if err != nil {
		return reading{}, err
	}
	read := reading{File: importer.File{Path: upload.Paths[0], Encoding: r.FormValue("encoding")}, isCSV: len(upload.Paths) > 1}
	if read.isCSV {
		if slices.ContainsFunc(upload.Paths, func(path string) bool { return strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".xls") }) {
			return read, badRequest("Choose one workbook at a time, or all the CSV files of one case.")
		}
		read.Path = upload.Folder
	}
	done, err := takeTurn(r, s.quick)
	if err != nil {
		return read, err
	}
	defer done()
	read.input, err = read.Read()
	if refused, ok := errors.AsType[*importer.RefusedError](err); ok {
		read.problems, read.warnings = refused.Problems, refused.Warnings
		if advised, ok := errors.AsType[*remedy.Error](err); ok {
			read.problems[0].Message = controlNames.Explain(remedy.Add(errors.New(read.problems[0].Message), advised.Phrase, advised.Controls...))
		}
		return read, nil
	} else if err != nil {
		return read, err
	}
	read.warnings = read.input.Warnings
	return read, nil
}

func (s *Server) review(w http.ResponseWriter, r *http.Request, read reading) error {
	p := page{Section: "import", Crumbs: importCrumbs, Title: filepath.Base(read.Path)}
	findings := view.NewFindings(read.problems, read.warnings)
	findings.IsCSV, findings.Encoding = read.isCSV, read.Encoding
	if read.input == nil {
		p.Body = findings
		return s.render(w, r, "refused", p)
	}
	review, err := s.compareWithStored(r, read.input.Content, findings)
	if err != nil {
		return err
	}
	p.Body = review
	return s.render(w, r, "review", p)
}

// compareWithStored sets an input beside the newest version of the case that it is to be filed under.
func (s *Server) compareWithStored(r *http.Request, c schema.Case, findings view.Findings) (view.Review, error) {
	name := cmp.Or(strings.TrimSpace(r.FormValue("name")), schema.Setting(c, "name").Text)
	last, err := s.bench.CaseAt(r.Context(), name, 0)
	if err != nil && !errors.Is(err, store.ErrNotFound) && !errors.Is(err, store.ErrNoDatabase) {
		return view.Review{}, err
	}
	return view.NewReview(name, c, last, findings, r.Form), nil
}

func (s *Server) store(w http.ResponseWriter, r *http.Request) error {
	if err := readForm(r); err != nil {
		return err
	}
	read, err := s.read(r)
	if err != nil {
		return err
	}
	if read.input == nil {
		return redirect(w, r, r.URL.Path)
	}
	review, err := s.compareWithStored(r, read.input.Content, view.Findings{})
	if err != nil {
		return err
	}
	if review.Overtaken || review.TakenBy != "" {
		return redirect(w, r, r.URL.Path+"?"+r.Form.Encode())
	}
	return s.importAndSolve(w, r, read.input)
}

// importAndSolve files an input as the form says, and solves it if the form asks.
func (s *Server) importAndSolve(w http.ResponseWriter, r *http.Request, input *importer.Input) error {
	imported, err := s.bench.Import(r.Context(), input, workbench.ImportOptions{Case: r.Form.Get("name"), Note: r.Form.Get("note"), AsOf: r.Form.Get("as-of")})
	if err != nil {
		return err
	}
	if !r.Form.Has("solve") {
		return redirect(w, r, layout.CaseLink("", imported.Version))
	}
	return s.startSolve(w, r, workbench.Stored{Version: imported.Version, Content: input.Content}, workbench.DefaultOptions(imported.Version))
}

func (s *Server) markedCopy(w http.ResponseWriter, _ *http.Request, read reading) error {
	name := filepath.Base(read.Path)
	return download(w, outfile.SafeName(strings.TrimSuffix(name, filepath.Ext(name)))+"-marked.xlsx", workbench.MarkedCopy, func(w io.Writer) error {
		return read.WriteMarked(w, read.problems, read.warnings)
	})
}
