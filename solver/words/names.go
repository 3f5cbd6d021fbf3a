package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/solver/list"
)

// Fold returns the form in which names are compared: without regard to case,
// spaces, underscores and character width. A gap between two digits counts,
// because unit 1 of station 11 is not unit 11 of station 1.
func Fold(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		name = cases.Fold().String(norm.NFKC.String(name))
	}
	folded := make([]byte, 0, 64)
	gap, afterDigit := false, false
	for _, r := range name {
		digit := '0' <= r && r <= '9'
		switch {
		case 'A' <= r && r <= 'Z':
			r += 'a' - 'A'
		case digit && afterDigit && gap:
			folded = append(folded, ' ')
		case r == '_' || unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r):
			gap = true
			continue
		}
		folded = utf8.AppendRune(folded, r)
		gap, afterDigit = false, digit
	}
	return string(folded)
}

// Index returns the position of the first of names that folds as name does, or −1.
func Index(names []string, name string) int {
	folded := Fold(name)
	return slices.IndexFunc(names, func(other string) bool { return Fold(other) == folded })
}

// Spelling returns a name as the known names spell it, or as it is if it is not among them.
func Spelling(known []string, name string) string {
	if i := Index(known, name); i >= 0 {
		return known[i]
	}
	return name
}

// IsSlip reports whether one folded name could be a slip of the keys for another:
// one wrong letter or two swapped, or two slips in a long name. A very short name
// has no slips, since one letter makes another word of it.
func IsSlip(typed, known string) bool {
	a, b := []rune(typed), []rune(known)
	isASCII := len(b) == len(known)
	if len(a) > len(b)+2 || len(b) > len(a)+2 || len(b) < 3 || len(b) < 4 && isASCII {
		return false
	}
	switch levenshtein.ComputeDistance(typed, known) {
	case 0, 1:
		return true
	case 2:
		slices.Sort(a)
		slices.Sort(b)
		return len(b) >= 8 || slices.Equal(a, b)
	default:
		return false
	}
}

// DidYouMean asks whether the nearest of the known names was meant, as in
// `did you mean "Quay"?`. It returns a blank if that name is more than a slip
// away, and differs in more than a third of what was typed.
func DidYouMean(typed string, known []string) string {
	if len(known) == 0 {
		return ""
	}
	typed = Fold(typed)
	distances := list.Map(known, func(name string) int { return levenshtein.ComputeDistance(typed, Fold(name)) })
	least := slices.Min(distances)
	nearest := known[slices.Index(distances, least)]
	if least > utf8.RuneCountInString(typed)/3 && !IsSlip(typed, Fold(nearest)) {
		return ""
	}
	return fmt.Sprintf("did you mean %q?", nearest)
}

// Suggest offers the name that was probably meant, or else some to choose from.
func Suggest(typed string, known []string) string {
	const mostListed = 12
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	known = slices.DeleteFunc(known, func(name string) bool { return name == "" })
	if len(known) == 0 {
		return "there is none to choose from"
	}
	if question := DidYouMean(typed, known); question != "" {
		return question
	}
	listed := list.Map(known[:min(len(known), mostListed)], strconv.Quote)
	if len(known) > mostListed {
		listed = append(listed, fmt.Sprintf("and %d more", len(known)-mostListed))
	}
	return "choose from " + strings.Join(listed, ", ")
}
