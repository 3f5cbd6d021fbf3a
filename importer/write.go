package importer

import (
	"cmp"
	"io"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// WriteCase writes a case of any model as an input workbook. Reading it gives
// the same case, to the last bit of each number.
func WriteCase(w io.Writer, c schema.Case) error {
	isNeeded := func(sheet *schema.Sheet) bool { return sheet.Required || hasRows(sheet.Table(c)) }
	return writeSheets(xlsx.New(), formOf(c), list.Where(c.Schema().Sheets, isNeeded)).Write(w)
}

// Write is WriteCase for a one-year case.
func Write(w io.Writer, c *plan.Case) error { return WriteCase(w, c) }

func writeSheets(b *xlsx.Book, f form.Form, sheets []*schema.Sheet) *xlsx.Book {
	for _, sheet := range sheets {
		f.Tabs[sheet.Name] = cmp.Or(f.Tabs[sheet.Name], sheet.Name)
	}
	for _, sheet := range sheets {
		f.AddSheet(b, sheet)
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
