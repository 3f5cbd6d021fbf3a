package workbench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// ImportOptions say how to file an input.
type ImportOptions struct {
	Case string // blank: the name in the workbook
	Note string
	AsOf string // the day it speaks for, as CheckDate wants it; blank: none
}

func (as ImportOptions) version() (plan.Version, error) {
	version := plan.Version{Case: strings.TrimSpace(as.Case), Note: as.Note, AsOf: as.AsOf}
	if as.AsOf == "" {
		return version, nil
	}
	return version, CheckDate(as.AsOf)
}

// CheckDate refuses any form but 2025-03-31, since 03/04/2025 is two different
// days to different readers.
func CheckDate(day string) error {
	if _, err := time.Parse(time.DateOnly, day); err != nil {
		return badRequest("%q is not a date: write it as year-month-day, such as 2025-03-31", day)
	}
	return nil
}

// Imported is the version that holds an input.
type Imported struct {
	plan.Version
	Created  bool           `json:"created"` // false if the newest version had this content already
	Warnings []plan.Warning `json:"warnings"`
}

// Import stores an input as the next version of its case, unless nothing has changed.
func (w *Workbench) Import(ctx context.Context, input *importer.Input, as ImportOptions) (Imported, error) {
	version, err := as.version()
	if err != nil {
		return Imported{}, err
	}
	version.Source, version.SourceHash = input.Source, input.SourceHash
	db, err := w.open(ctx, store.Open) // which creates the database if need be
	if err != nil {
		return Imported{}, err
	}
	warnings := list.Map(input.Warnings, func(p importer.Problem) plan.Warning { return plan.Warning(p) })
	version, created, err := db.Save(ctx, store.Entry{Case: input.Content, Version: version, Warnings: warnings})
	return Imported{version, created, warnings}, err
}

// Ref returns the reference to a version, such as fleet@2.
func Ref(v plan.Version) string { return present.VersionName(v) }

var numbered = regexp.MustCompile(`^(.+)@0*([1-9]\d{0,8})$`)

// Version finds the version that NAME or NAME@2 refers to.
func (w *Workbench) Version(ctx context.Context, ref string) (plan.Version, error) {
	version, _, err := w.find(ctx, ref)
	return version, err
}

// find also says whether ref gave a number. A case may be called ops@2030, so the
// whole of ref is tried as a name first.
func (w *Workbench) find(ctx context.Context, ref string) (version plan.Version, exact bool, err error) {
	db, err := w.existing(ctx)
	if err != nil {
		return version, false, err
	}
	version, err = db.Version(ctx, ref, 0)
	parts := numbered.FindStringSubmatch(ref)
	if parts == nil || !errors.Is(err, store.ErrNotFound) {
		return version, false, err
	}
	number, _ := strconv.Atoi(parts[2]) // the pattern admits only what fits
	version, err = db.Version(ctx, parts[1], number)
	return version, true, err
}

// Stored is a version of a case with its content.
type Stored struct {
	plan.Version
	Content schema.Case
}

// WriteWorkbook writes the version back as an input workbook.
func (s Stored) WriteWorkbook(w io.Writer) error { return importer.WriteCase(w, s.Content) }

// FileName returns a name for a workbook about a version, such as fleet-v2.xlsx. The
// suffix goes before the extension.
func FileName(v plan.Version, suffix string) string {
	return fmt.Sprintf("%s-v%d%s.xlsx", outfile.SafeName(v.Case), v.Number, suffix)
}

// Case returns the version that ref refers to.
func (w *Workbench) Case(ctx context.Context, ref string) (Stored, error) {
	version, err := w.Version(ctx, ref)
	if err != nil {
		return Stored{}, err
	}
	c, err := w.store.Content(ctx, version)
	return Stored{version, c}, err
}

// Cases lists the cases by name. Without a database, it returns store.ErrNoDatabase.
func (w *Workbench) Cases(ctx context.Context, includeArchived bool) ([]store.CaseSummary, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return nil, err
	}
	return db.Cases(ctx, store.CaseFilter{IncludeArchived: includeArchived})
}

// SetArchived hides a case or brings it back, and returns its name as stored.
func (w *Workbench) SetArchived(ctx context.Context, name string, archived bool) (string, error) {
	version, exact, err := w.find(ctx, name)
	if err != nil {
		return "", err
	}
	if exact {
		return "", badRequest("only a whole case can be archived, not one version: name it as %q", version.Case)
	}
	return version.Case, w.store.SetArchived(ctx, version.Case, archived)
}
