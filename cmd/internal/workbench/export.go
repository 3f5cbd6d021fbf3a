package workbench

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/schema"
)

type modelFormat struct {
	write   func(*milp.Program, io.Writer) error
	comment string // the mark that starts one
}

// modelFormats has the format for each extension.
var modelFormats = map[string]modelFormat{
	".lp":  {(*milp.Program).WriteLP, `\`},
	".mps": {(*milp.Program).WriteMPS, "*"},
}

// IsModelFile reports whether a path is one for SaveModel.
func IsModelFile(path string) bool {
	_, known := modelFormats[strings.ToLower(filepath.Ext(path))]
	return known
}

// ModelFile describes what SaveModel wrote.
type ModelFile struct {
	Form  milp.Form
	Scale float64 // turns the file's objective into money
}

// SaveModel writes a case for another solver to read, as .lp or .mps. It replaces
// no file but an earlier export that nobody has edited.
func (w *Workbench) SaveModel(path string, c schema.Case, form milp.Form) (ModelFile, error) {
	refuse := func(reason string) error { return &outfile.PathError{Path: path, Reason: reason} }
	format, known := modelFormats[strings.ToLower(filepath.Ext(path))]
	switch {
	case !known:
		return ModelFile{}, refuse("the name must end in .lp or .mps")
	case sameFile(path, w.path):
		return ModelFile{}, refuse("it is the database. Choose another name")
	}
	if err := outfile.Check(path); err != nil {
		return ModelFile{}, err
	}
	if existing, err := os.Stat(path); err == nil && existing.Size() > 0 && !outfile.IsSealedText(path, format.comment) {
		return ModelFile{}, refuse("it would overwrite a file that may hold your work, as it is not an unedited export. Choose another name, or delete it first")
	}
	program, form, err := modelOf(c).program(form)
	if err != nil {
		return ModelFile{}, requestError{err}
	}
	return ModelFile{form, program.Scale()}, outfile.Write(path, outfile.SealedText(format.comment, func(to io.Writer) error { return format.write(program, to) }))
}
