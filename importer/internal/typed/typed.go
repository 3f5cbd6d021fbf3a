// Package typed recognises what people type in the cells of a table, other than
// names and plain numbers: dashes, ditto marks, years and notes.
package typed

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// IsFigure reports whether a cell holds a number or a date, or text that reads as a number.
func IsFigure(cell table.Cell) bool {
	if cell.Kind != table.Text {
		return cell.Kind == table.Number || cell.Kind == table.Date
	}
	_, err := table.ParseNumber(cell.Text, table.DecimalPoint)
	return err == nil
}

// IsBarred reports whether text is the cross that bars a plant from a band.
func IsBarred(text string) bool {
	return slices.Contains([]string{plan.BarredMark, "X", "ｘ", "Ｘ", "×", "✕", "✗"}, table.Trim(text))
}

// IsDitto reports whether text stands for the cell above it.
func IsDitto(text string) bool {
	return slices.Contains([]string{`"`, "”", "〃", "同上", "ditto", "Ditto"}, text)
}

// IsDash reports whether text is a dash, as a person types it or as an accountant's format shows zero.
func IsDash(text string) bool {
	return strings.Trim(text, "-–—―－ー$€£¥ ") == "" && strings.ContainsAny(text, "-–—―－ー")
}

// IsNone reports whether text is a dash, or says in words that there is nothing.
func IsNone(text string) bool {
	return IsDash(text) || slices.Contains([]string{"na", "npera", "none", "notapplicable", "なし"}, table.Fold(text))
}

// IsAll reports whether text stands for every band or future.
func IsAll(text string) bool {
	return slices.Contains(strings.Fields("all any allbands everyband allfutures everyfuture 全て すべて"), table.Fold(text))
}

// IsThousands reports whether text is a unit such as $000, which also reads as a number.
func IsThousands(text string) bool {
	unit, err := table.ParseUnit(text)
	amount, _ := table.ParseNumber(text, 0)
	return err == nil && unit.Scale >= 1000 && amount.Value == 0 && table.Fold(text) != "" && text[0] != '1'
}

var year = regexp.MustCompile(`(?i)^(?:[cf]?y|year)? ?(\d{1,4}|[12][,. ]\d{3})(?:[.,]0{1,2}|[aefp]|年度?)?$`)

// Year reads one calendar year, as in 2030, FY2030, 2030F or 2030年度.
func Year(text string) (int, bool) {
	found := year.FindStringSubmatch(norm.NFKC.String(table.Trim(text)))
	if found == nil {
		return 0, false
	}
	n, err := strconv.Atoi(table.Fold(found[1]))
	return n, err == nil
}

// signOff matches the labels with which people close a sheet.
const signOff = `(?:prepared|checked|approved|reviewed|updated) by\b|(?:last )?updated\b|作成[者日]|更新日`

var (
	// StartsLikeNote reports whether text begins as only a note does.
	StartsLikeNote = regexp.MustCompile(`(?i)^(?:[*※†#¹²³]|\(?\d\)|\[\d\]|(?:notes?|sources?|nb|n\.b\.|units?)\s*\d*\s*[:：]|注|出典|出所|備考|[(（]?単位|` + signOff + `)`).MatchString

	noteLabel = regexp.MustCompile(`(?i)^(?:notes?|sources?|出典|出所|備考|` + signOff + `)\s*$|[:：]\s*$`)
)

// OpensNote reports whether text announces a note that goes on in the cells beside it.
func OpensNote(text string) bool {
	return text != "" && (strings.ContainsAny(text, ":：") && StartsLikeNote(text) || noteLabel.MatchString(text))
}

// LooksLikeNote reports whether text is likelier a note than a name.
func LooksLikeNote(text string) bool {
	const wordsInSentence = 5
	return StartsLikeNote(text) || len(strings.Fields(text)) >= wordsInSentence
}

// BareLabel folds a label without its unit, as in "Sum (MW)".
func BareLabel(text string) string {
	if i := strings.IndexAny(text, "(（["); i > 0 {
		text = text[:i]
	}
	return table.Fold(text)
}

// Quote shows a user's text in a message, shortened if it is long.
func Quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}
