package document_test

import (
	"slices"
	"testing"

	"github.com/capplan/capplan/reports/document"
)

func TestAColumnSharesItsDecimalsButHidesNothing(t *testing.T) {
	for _, test := range []struct {
		column document.Column
		values []float64
		want   []string
	}{
		{document.Number("", ""), []float64{20, 1500}, []string{"20", "1,500"}},
		{document.Number("", ""), []float64{6.25, 9}, []string{"6.25", "9.00"}},
		{document.Number("", ""), []float64{2500.44, 0.003, 1e-13}, []string{"2,500.4", "0.003", "0.0"}},
		{document.Money("", ""), []float64{12.5, 3}, []string{"12.50", "3.00"}},
		{document.Money("", "").Signed(), []float64{2e6, -12.4, 0}, []string{"+2,000,000", "-12", "0"}},
		{document.Percent(""), []float64{0.9999, 1, 1.5, -0.02}, []string{">99.9%", "100%", "150.0%", "-2.0%"}},
		{document.Year(""), []float64{2031}, []string{"2031"}},
	} {
		table := document.NewTable("", "", test.column)
		for _, v := range test.values {
			table.Row(v)
		}
		var got []string
		for _, row := range table.Rows {
			got = append(got, test.column.Format(row.Cells[0], table.Decimals()[0]))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%v: got %q, want %q", test.values, got, test.want)
		}
	}
}

func TestScopesChooseTheirDetailAndShowNothingTwice(t *testing.T) {
	caveat, shared := document.Notice{Text: "unproven"}, document.NewTable("", "")
	d := &document.Document{Caveat: caveat}
	d.Add(document.Page, "First", "").AddAt(document.Digest, shared).AddAt(document.Exhaustive, document.Note("record"))
	d.AddTable("Second", shared).Under("More", document.Supporting).Add(document.Paragraph("more"), document.Paragraph(""))
	for _, test := range []struct {
		scope  document.Scope
		topics []string
		want   []document.Block
	}{
		{document.Brief, nil, []document.Block{caveat, shared}},
		{document.Browse, nil, []document.Block{caveat, shared, document.Paragraph("more")}},
		{document.Browse, []string{"More"}, []document.Block{caveat, shared, document.Paragraph("more")}},
		{document.Record, []string{""}, []document.Block{caveat, document.Note("record")}},
	} {
		if got := d.Blocks(test.scope, test.topics...); !slices.Equal(got, test.want) {
			t.Errorf("%v of %q: got %v, want %v", test.scope, test.topics, got, test.want)
		}
	}
}

func TestColumnsOfUnequalLengthLeaveBlanks(t *testing.T) {
	table := &document.Table{}
	document.AddColumn(table, document.Text("Short"), []string{"a"})
	document.AddColumn(table, document.Exact("Long", ""), []int{1, 2})
	document.AddColumn(table, document.Text("None"), []string{})
	var got []any
	for _, row := range table.Rows {
		for _, cell := range row.Cells {
			got = append(got, cell.Value)
		}
	}
	if want := []any{"a", 1.0, nil, nil, 2.0, nil}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
