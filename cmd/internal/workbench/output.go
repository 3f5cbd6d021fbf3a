package workbench

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
)

// Output is a kind of workbook that the program writes. It replaces an existing
// workbook only if that is of the same kind, and nobody has saved it since.
type Output string

// The kinds of output.
const (
	Report     Output = "report"
	Export     Output = "export"
	Template   Output = "template"
	Example    Output = "example"
	MarkedCopy Output = "marked copy"
)

// The first bytes of the files that hold people's work.
const (
	sqliteSignature   = "SQLite format 3\x00"
	zipSignature      = "PK\x03\x04"       // .xlsx
	compoundSignature = "\xd0\xcf\x11\xe0" // .xls, and an encrypted .xlsx
)

// ReportWriter returns what writes a document as an Excel report.
func ReportWriter(d *document.Document) func(io.Writer) error {
	return func(w io.Writer) error { return reports.Write(w, d) }
}

// Save writes a workbook to path, whole or not at all, if CheckOutput allows it.
func (w *Workbench) Save(path string, kind Output, write func(io.Writer) error, inputs ...string) error {
	if err := w.CheckOutput(path, kind, inputs...); err != nil {
		return err
	}
	return outfile.Write(path, outfile.Sealed(string(kind), write))
}

// SaveBeside is like Save, but adds a number to the name rather than refuse it,
// and replaces no file but its own. It returns the path that it chose.
func (w *Workbench) SaveBeside(path string, kind Output, write func(io.Writer) error) (string, error) {
	stem := strings.TrimSuffix(path, ".xlsx")
	for n := 2; ; n++ {
		_, missing := os.Lstat(path)
		if missing != nil || (outfile.IsSealed(path, string(kind)) && outfile.Check(path) == nil) {
			return path, w.Save(path, kind, write)
		}
		path = fmt.Sprintf("%s-%d.xlsx", stem, n)
	}
}

// CheckOutput refuses a path that cannot be written, or at which writing would
// destroy a database, one of the inputs or somebody's workbook.
func (w *Workbench) CheckOutput(path string, kind Output, inputs ...string) error {
	refuse := func(reason string) error { return &outfile.PathError{Path: path, Reason: reason} }
	if sameFile(path, w.path) {
		return refuse("it is the database. Choose another name")
	}
	for _, input := range inputs {
		if sameFile(path, input) {
			return refuse("it is the input. Choose another name")
		}
	}
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return refuse("the name must end in .xlsx")
	}
	if err := outfile.Check(path); err != nil {
		return err
	}
	switch start, err := firstBytes(path); {
	case err != nil:
		return refuse("it exists and cannot be read. Choose another name")
	case strings.HasPrefix(start, sqliteSignature):
		return refuse("it is a database. Choose another name")
	case strings.HasPrefix(start, compoundSignature), strings.HasPrefix(start, zipSignature) && !outfile.IsSealed(path, string(kind)):
		return refuse(fmt.Sprintf("it would overwrite a workbook that may hold your work, as it is not an unedited %s. Choose another name, or delete it first", kind))
	}
	return nil
}

// sameFile sees through links, and also matches a file that is yet to be made.
func sameFile(a, b string) bool {
	return sameEntry(a, b) || (filepath.Base(a) == filepath.Base(b) && sameEntry(filepath.Dir(a), filepath.Dir(b)))
}

func sameEntry(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// firstBytes returns enough of a file to tell its format, or nothing if it is missing.
func firstBytes(path string) (string, error) {
	file, err := os.Open(path)
	if os.IsNotExist(err) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, int64(len(sqliteSignature))))
	return string(start), err
}
