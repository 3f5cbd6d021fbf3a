package importer

import (
	"io"
	"slices"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/xlsx"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// WriteCase writes a case of any model as an input workbook. Reading it gives
// the same case, to the last bit of each number.
func WriteCase(w io.Writer, c schema.Case) error {
	isNeedless := func(sheet *schema.Sheet) bool { return !sheet.Required && !hasRows(sheet.Table(c)) }
	return writeSheets(xlsx.New(), formOf(c), slices.DeleteFunc(slices.Clone(c.Schema().Sheets), isNeedless)).Write(w)
}

// Write is WriteCase for a one-year case.
func Write(w io.Writer, c *plan.Case) error { return WriteCase(w, c) }

var guideSteps = []string{
	"Fill in Plants, Bands, Candidates and Scenarios. Case, Heat rates and Fuels may stay empty.",
	"Dark headers are required. Pale ones may be left blank or deleted. Point at a header for its note.",
	"Money is in one currency. Each fuel is counted in any one unit, the same in its heat rate, price and limits.",
	"Scenarios has a second form, for futures that move all bands together: the columns scenario and probability, then a column of MW for each band.",
	"Then drop the file on the Import page of the workbench, or run: capplan check FILE",
}

// WriteTemplate writes a one-year workbook to fill in, with every sheet and a
// guide to them. It holds the example, or nothing if that is nil.
func WriteTemplate(w io.Writer, example *plan.Case) error {
	if example == nil {
		example = &plan.Case{}
	}
	b := writeSheets(xlsx.New(), formOf(example), example.Schema().Sheets)
	b.Put(form.Guide(guideSheet, example.Schema(), guideSteps))
	return b.Write(w)
}

func writeSheets(b *xlsx.Book, f form.Form, sheets []*schema.Sheet) *xlsx.Book {
	for _, sheet := range sheets {
		b.Put(f.Sheet(sheet))
	}
	return b
}

func formOf(c schema.Case) form.Form {
	total := ""
	if row := unnamedTotal(c); row != schema.Nowhere {
		total = c.Schema().Sheet(plantsSheet).Columns[0].Value(c, row).Text
	}
	return form.Form{Case: c, Tabs: map[string]string{}, IsMisread: func(name string) bool {
		return name == total || totals.LooksLikeLabel(name) || typed.IsDitto(name) || typed.LooksLikeNote(name) || header.ContinuesName(name) || typed.IsNone(name)
	}}
}

func hasRows(content schema.Table) bool {
	for range content.Rows {
		return true
	}
	return false
}
