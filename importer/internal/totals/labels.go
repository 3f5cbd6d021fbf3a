package totals

import (
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
)

// statistic is what a row may hold in place of data.
type statistic int

const (
	sumOf statistic = iota
	meanOf
	largestOf
	smallestOf
)

// fleetWords label a total of a fleet only: a scenario may well be called All.
const fleetWords = "all allplants allunits fleet wholefleet overall system 全体"

// totalWords are the labels of such rows, folded.
var totalWords = func() map[string]statistic {
	words := map[string]statistic{}
	for kind, list := range map[statistic]string{
		sumOf:      "total totals sum subtotal grandtotal summe gesamt insgesamt totale totaal totalt suma somme σ 合計 小計 総計 計 " + fleetWords,
		meanOf:     "average avg mean expected expectedvalue weightedaverage 平均 期待値",
		largestOf:  "max maximum 最大",
		smallestOf: "min minimum 最小",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = kind
		}
	}
	return words
}()

// totalPhrase matches "Total fleet", "Gas total" and their like.
var totalPhrase = regexp.MustCompile(`(?i)^(?:sub-?)?total\b|\b(?:sub-?)?total:?$|^(?:合計|小計)|(?:合計|小計)$`)

// IsWord reports whether a folded label is one of those words.
func IsWord(folded string) bool {
	_, found := totalWords[folded]
	return found
}

// LooksLikeLabel reports whether text could be the label of a total.
func LooksLikeLabel(text string) bool {
	const longest = 40
	if text == "" || len(text) > longest {
		return false
	}
	mayBePhrase := strings.Contains(text, "計") || strings.Contains(strings.ToLower(text), "total")
	// The digit in most names spares them the cost of folding.
	return mayBePhrase && totalPhrase.MatchString(text) || !strings.ContainsAny(text, "0123456789") && IsWord(typed.BareLabel(text))
}

// IsPlaceName reports whether a name only begins like a total's label, and ends like that of a place.
var IsPlaceName = regexp.MustCompile(`(?i)\b(?:park|dam|falls)(?:\s*\d+)?$|[町村川山]$`).MatchString

// Label returns the cell that calls a row a total.
func (t *Table) Label(row table.Row) (label table.Cell, found bool) {
	for _, at := range t.Texts {
		switch cell := row.At(at); {
		case cell.Has(table.Literal) && cell.Kind != table.Blank:
			return table.Cell{}, false
		case !found && LooksLikeLabel(cell.Text) && (t.Kind == Fleet || !slices.Contains(strings.Fields(fleetWords), typed.BareLabel(cell.Text))):
			label, found = cell, true
		}
	}
	return label, found
}

// IsDescribed reports whether a row has words besides its label. A plant named
// Total with a fuel beside it is a plant, but a count or "All" is no fuel.
func (t *Table) IsDescribed(row table.Row, label table.Cell) bool {
	return !t.holdsDemand() && slices.ContainsFunc(t.Texts, func(at int) bool {
		cell := row.At(at)
		word := table.Fold(cell.String())
		return cell.Column != label.Column && !cell.Has(table.Merged) && word != "" && !IsWord(word) && !typed.IsFigure(cell)
	})
}
