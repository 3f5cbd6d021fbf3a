package terminal

import (
	"cmp"
	"strings"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
)

// briefRows is the longest table that a brief document prints, so that its
// conclusion is still on the screen afterwards.
const briefRows = 12

// Document prints some topics of a document, or all if none is named. It leaves out
// the title and the charts and, unless full is set, supporting detail and long tables.
func (p *Printer) Document(d *document.Document, full bool, topics ...string) {
	scope := document.Brief
	if full {
		scope = document.Browse
	}
	w := documentWriter{Printer: p, scope: scope, inProse: true}
	for _, block := range d.Blocks(scope, topics...) {
		w.write(block)
	}
}

// documentWriter prints blocks with a blank line between them, except between
// lines of prose.
type documentWriter struct {
	*Printer
	scope   document.Scope
	heading string // waits for a block that can be printed
	inProse bool
}

func (w *documentWriter) write(block document.Block) {
	switch b := block.(type) {
	case document.Heading:
		w.heading = string(b)
	case document.Paragraph:
		w.prose(string(b))
	case document.Note:
		w.prose(string(b))
	case document.Notice:
		w.start()
		w.Textf("%s", b)
	case document.List:
		w.start()
		for _, item := range b {
			w.Item(item)
		}
	case document.Figures:
		w.figures(b)
	case *document.Table:
		w.table(b)
	}
}

// start opens a block, under the heading that is waiting.
func (w *documentWriter) start() {
	w.separate()
	if w.heading != "" {
		w.Headingf("%s", w.heading)
	}
	w.heading = ""
	w.inProse = false
}

func (w *documentWriter) prose(text string) {
	if !w.inProse || w.heading != "" {
		w.start()
	}
	w.Textf("%s", text)
	w.inProse = true
}

func (w *documentWriter) figures(figures document.Figures) {
	shown := list.Where(figures.Within(w.scope), func(f document.Figure) bool { return f.Text() != "" })
	if len(shown) > 0 {
		w.start()
	}
	for _, f := range shown {
		w.Headingf("%s: %s", f.Column.Name, strings.TrimSpace(f.Text()+" "+f.Column.Unit))
	}
}

// table leaves out all but the totals of a long table, since its first rows could
// pass for all of it.
func (w *documentWriter) table(t *document.Table) {
	if len(t.Rows) == 0 {
		return
	}
	w.heading = cmp.Or(t.Title, w.heading)
	w.start()
	totals := *t
	totals.Rows = list.Where(t.Rows, func(r document.Row) bool { return r.Strong })
	rows := len(t.Rows) - len(totals.Rows)
	if w.scope != document.Brief || rows <= max(t.PageSize, briefRows) {
		w.Table(t)
		return
	}
	w.Table(&totals)
	w.Textf("The report lists the %s, and so does --full.", present.Count(rows, cmp.Or(t.Noun, "row")))
}
