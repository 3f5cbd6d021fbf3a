package form

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// definedOn names, for each column that refers to a row of some sheet, that sheet.
var definedOn = map[string]string{"band": "Bands", "plant": "Plants", "candidate": "Candidates", "future": "Futures", "splits_from": "Futures"}

// addRule makes Excel refuse what a column would, as it is typed into the cells
// from first to last.
func (f Form) addRule(out *xlsx.Sheet, sheet *schema.Sheet, column *schema.Column, first, last string) {
	rule := xlsx.Rule{Cells: first + ":" + last, Type: "list"}
	source := f.Case.Schema().Sheet(definedOn[column.Name])
	switch {
	case column.Unit == schema.UnitOfRow:
		return // it may be a name, too
	case column.Numeric() && sheet.Name == string(plan.SheetHeatRates):
		rule.Type, rule.Prompt = "custom", "Unit: "+string(column.Unit)
		rule.Formula1 = fmt.Sprintf(`IF(ISNUMBER(%s),%[1]s>=0,%[1]s="%s")`, first, plan.BarredMark)
		rule.Error = "Enter a heat rate, or x if the plant cannot serve the band."
	case column.Numeric():
		rule = numberRule(rule, column)
	case column.Choices != nil:
		var names []string
		for _, choice := range column.Choices {
			names = append(names, choice.Name)
		}
		rule.Formula1, rule.Error = `"`+strings.Join(names, ",")+`"`, "Choose one from the list. The guide explains them."
	case column.Name == "profile" && f.Tabs["Hours"] != "":
		// The list only suggests, since the hours may be filled in later.
		firstProfile := table.ColumnName(len(f.Case.Schema().Sheet("Hours").Columns) + 1)
		rule.Formula1 = xlsx.Reference(f.Tabs["Hours"], "$"+firstProfile+"$1:$Z$1")
	case source != nil && column != source.Columns[0] && f.Tabs[source.Name] != "":
		rule.Formula1 = xlsx.Reference(f.Tabs[source.Name], "$A$2:$A$10000")
		rule.Error = fmt.Sprintf("Choose a %s from the %s sheet.", source.Noun, f.Tabs[source.Name])
	default:
		return
	}
	out.AddRule(rule)
}

func numberRule(rule xlsx.Rule, column *schema.Column) xlsx.Rule {
	rule.Type, rule.Operator, rule.Formula1 = "decimal", "greaterThanOrEqual", "0"
	switch {
	case column.Unit == schema.UnitYear:
		rule.Operator, rule.Formula1, rule.Formula2 = "between", "1", fmt.Sprint(schema.LastYear)
	case column.Max > 0:
		rule.Operator, rule.Formula2 = "between", fmt.Sprint(column.Max)
	case column.AboveZero:
		rule.Operator = "greaterThan"
	}
	if column.Unit.IsWhole() {
		rule.Type = "whole"
	}
	rule.Prompt = "Unit: " + string(column.Unit)
	rule.Error = fmt.Sprintf("%s must be %s.", column.Name, column.Range())
	return rule
}

// about describes a column in full, for its note.
func about(column *schema.Column) string {
	switch {
	case !column.Numeric(), column.Unit == schema.UnitYear, column.Unit == schema.UnitOfRow:
		return column.Help
	case column.Unit.IsFraction():
		return column.Help + "\nA fraction, or typed with %." + blankMeans(column)
	default:
		return fmt.Sprintf("%s\nUnit: %s, %s.%s", column.Help, column.Unit, column.Range(), blankMeans(column))
	}
}

func blankMeans(column *schema.Column) string {
	if !column.Default.Set {
		return ""
	}
	return fmt.Sprintf(" Blank: %g.", column.Default.Value)
}
