package importer

import (
	"io"
	"maps"
	"slices"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// WriteMarked is File.WriteMarked for the file at path.
func WriteMarked(w io.Writer, path string, problems, warnings []Problem) error {
	return File{Path: path}.WriteMarked(w, problems, warnings)
}

// WriteMarked writes a copy of the file with each problem's cell in
// red, each warning's in yellow, the messages attached as notes, and a sheet
// that lists them all. The list also says what the copy lacks, if anything.
// The marks of an earlier check are taken off.
//
// A CSV folder is copied as plain values. A file that cannot be read gives the
// list alone.
func (f File) WriteMarked(w io.Writer, problems, warnings []Problem) error {
	findings := slices.Concat(findingsOf("Problem", form.ProblemFill, problems), findingsOf("Warning", form.WarningFill, warnings))
	if len(findings) == 0 {
		findings = []form.Finding{{Message: "No problems or warnings."}}
	}
	book, err := table.Open(f.Path)
	if err != nil {
		b := xlsx.New()
		listFindings(b, append(findings, form.Finding{Kind: "Note", Message: "the file itself is not copied here, because it cannot be read"}))
		return b.Write(w)
	}
	defer book.Close()
	book.Encoding = f.Encoding
	o := &original{path: f.Path, book: book}
	for i := range findings {
		findings[i].Sheet = tabName(findings[i].Sheet, o.book)
	}
	return o.edited(func(b *xlsx.Book, lacks []Problem) {
		b.Unmark(o.earlierFindings())
		mark(b, findings)
		listFindings(b, slices.Concat(findings, findingsOf("Note", "", lacks)))
	}).Write(w)
}

// earlierFindings returns the messages that the file lists, if it is itself a marked copy.
func (o *original) earlierFindings() []string {
	const messageColumn = 4
	return list.Map(o.rows(problemsSheet), func(row table.Row) string { return row.At(messageColumn).Text })
}

func findingsOf(kind, fill string, problems []Problem) []form.Finding {
	return list.Map(problems, func(p Problem) form.Finding {
		return form.Finding{Kind: kind, Fill: fill, Sheet: p.Sheet, Cell: p.Cell, Message: words.Safe(p.Message)}
	})
}

// mark gives each cell the colour of its first finding, and a note with all of them.
func mark(b *xlsx.Book, findings []form.Finding) {
	bySheet := map[string][]xlsx.Mark{}
	for _, finding := range findings {
		marks := bySheet[finding.Sheet]
		i := slices.IndexFunc(marks, func(m xlsx.Mark) bool { return m.Cell == finding.Cell })
		switch {
		case finding.Cell == "":
		case i >= 0:
			marks[i].Note += "\n" + finding.Message
		default:
			bySheet[finding.Sheet] = append(marks, xlsx.Mark{Cell: finding.Cell, Fill: finding.Fill, Note: finding.Message})
		}
	}
	for _, sheet := range slices.Sorted(maps.Keys(bySheet)) {
		b.Mark(sheet, bySheet[sheet])
	}
}

// listFindings writes the sheet of findings, each linked to its cell, and opens the workbook on it.
func listFindings(b *xlsx.Book, findings []form.Finding) {
	for i, finding := range findings {
		if finding.Cell != "" && b.Has(finding.Sheet) {
			findings[i].Link = xlsx.Reference(finding.Sheet, finding.Cell)
		}
	}
	form.AddFindings(b, problemsSheet, findings)
	b.Show(problemsSheet)
}
