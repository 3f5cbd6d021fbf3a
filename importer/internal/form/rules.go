package form

import (
	"cmp"
	"fmt"

	"github.com/capplan/capplan/importer/internal/xlsx"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// definedOn names, for each column that refers to a row of some sheet, that sheet.
var definedOn = map[string]string{"band": "Bands", "plant": "Plants"}

// rules makes Excel refuse what a column would, as it is typed into the cells
// from first to last.
func (f Form) rules(sheet *schema.Sheet, column *schema.Column, first, last string) []xlsx.Rule {
	rule := xlsx.Rule{Cells: first + ":" + last}
	source := f.Case.Schema().Sheet(definedOn[column.Name])
	switch {
	case column.Numeric():
		rule = numberRule(rule, column)
		if sheet.Name == string(plan.SheetHeatRates) {
			rule.Type, rule.Operator = "custom", ""
			rule.Formula1 = fmt.Sprintf(`IF(ISNUMBER(%s),%[1]s>=0,%[1]s="%s")`, first, plan.BarredMark)
			rule.Error = "Enter a heat rate, or x if the plant cannot serve the band."
		}
	case source != nil && column != source.Columns[0]:
		rule.Type, rule.Formula1 = "list", xlsx.Reference(f.Tab(source.Name), "$A$2:$A$10000")
		rule.Error = fmt.Sprintf("Choose a %s from the %s sheet.", source.Noun, f.Tab(source.Name))
	default:
		return nil
	}
	return []xlsx.Rule{rule}
}

func numberRule(rule xlsx.Rule, column *schema.Column) xlsx.Rule {
	rule.Type, rule.Operator, rule.Formula1 = "decimal", "greaterThanOrEqual", "0"
	switch {
	case column.Max > 0:
		rule.Operator, rule.Formula2 = "between", fmt.Sprint(column.Max)
	case column.AboveZero:
		rule.Operator = "greaterThan"
	}
	if column.Unit.IsWhole() {
		rule.Type = "whole"
	}
	rule.Prompt = "Unit: " + string(column.Unit)
	rule.Error = fmt.Sprintf("%s must be %s.", column.Name, cmp.Or(column.Range(), "a number"))
	return rule
}

// about describes a column in full, for its note.
func about(column *schema.Column) string {
	switch {
	case !column.Numeric():
		return column.Help
	case column.Unit.IsFraction():
		return column.Help + "\nFrom 0 to 1, or typed with %." + blankMeans(column)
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
