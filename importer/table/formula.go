package table

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	// formulaWord matches, in turn: quoted text, a range of whole columns or
	// rows, and a word with the ( or ! that makes it a function or a sheet.
	formulaWord = regexp.MustCompile(`"[^"]*"|'[^']*'|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}\b|\$?\d+:\$?\d+\b|[\pL\d_.$\\]+[(!]?`)
	addressPart = regexp.MustCompile(`\$?[A-Z]+|\$?\d+`)
)

func (b *Book) expandNames(sheet *sheetEntry, formula string) string {
	if len(b.workbook.names) == 0 || len(formula) > maxFormulaBytes {
		return formula
	}
	return formulaWord.ReplaceAllStringFunc(formula, func(word string) string {
		for _, scope := range []string{sheet.name, ""} {
			meaning, found := b.workbook.names[definedName{scope, strings.ToLower(word)}]
			if !found || len(meaning) > maxFormulaBytes {
				continue
			}
			if _, isArea := parseArea(meaning[strings.LastIndexByte(meaning, '!')+1:]); isArea && strings.Count(meaning, "!") == 1 && !strings.ContainsAny(meaning, "*/+^") {
				return meaning
			}
			return "(" + meaning + ")"
		}
		return word
	})
}

// moveFormula returns a formula as it reads when filled into another cell.
func moveFormula(formula string, columns, rows int) string {
	if columns == 0 && rows == 0 {
		return formula
	}
	return formulaWord.ReplaceAllStringFunc(formula, func(word string) string {
		if _, isArea := parseArea(word); !isArea {
			return word
		}
		return addressPart.ReplaceAllStringFunc(word, func(part string) string {
			switch column, row, _ := parseAddress(part); {
			case part[0] == '$':
				return part
			case column > 0:
				return ColumnName(column + columns)
			default:
				return strconv.Itoa(row + rows)
			}
		})
	})
}
