package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/solver/words"
)

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// Trim removes the space around text, including the invisible characters that
// come with text pasted from elsewhere.
func Trim(text string) string {
	if n := len(text); n == 0 || text[0] > ' ' && text[0] < utf8.RuneSelf && text[n-1] > ' ' && text[n-1] < utf8.RuneSelf {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Fold returns the form in which headers are compared: lower-case letters and
// digits of normal width. Signs that change a number's meaning are kept, and a
// slash reads as "per".
func Fold(header string) string {
	var folded strings.Builder
	for _, r := range norm.NFKC.String(strings.TrimRight(header, superscripts)) {
		switch {
		case r == '/':
			folded.WriteString("per")
		case unicode.In(r, unicode.L, unicode.N, unicode.Sc) || r == '%' || r == '‰':
			folded.WriteRune(unicode.ToLower(r))
		}
	}
	return folded.String()
}

// Split is one way to read a header as a name and then a remainder, which may
// be a unit.
type Split struct {
	Name      string
	Rest      string
	Bracketed bool // Rest is set apart by a bracket or comma, as units are
}

// Splits returns the ways to cut a header between words, longest name first.
// The first is the whole header. Which is right depends on the names that the
// caller knows.
func Splits(header string) []Split {
	splits := []Split{{Name: header}}
	const longest = 200
	if len(header) > longest {
		return splits
	}
	header = norm.NFKC.String(strings.TrimRight(header, superscripts))
	previous, depth := ' ', 0
	for i, r := range header {
		opens := strings.ContainsRune("([{【〔", r)
		endsWord := classOf(previous) != 0 && classOf(r) != classOf(previous) || unicode.IsLower(previous) && unicode.IsUpper(r)
		inKanji := unicode.Is(unicode.Han, previous) && strings.ContainsRune("千万百億円", r)
		if i > 0 && depth == 0 && (endsWord || inKanji || opens && strings.ContainsRune(")]", previous)) {
			rest := strings.TrimLeft(header[i:], " \t\r\n_")
			first, _ := utf8.DecodeRuneInString(rest)
			splits = append(splits, Split{header[:i], rest, strings.ContainsRune("([{【〔,", first)})
		}
		if opens {
			depth++
		} else if strings.ContainsRune(")]}】〕", r) {
			depth = max(depth-1, 0)
		}
		previous = r
	}
	slices.Reverse(splits[1:])
	return splits
}

// classOf tells the runs of characters that make one word; 0 is none.
func classOf(r rune) int {
	switch {
	case unicode.IsDigit(r):
		return 1
	case unicode.Is(unicode.Latin, r):
		return 2
	case unicode.IsLetter(r):
		return 3
	default:
		return 0
	}
}

// NearMiss reports whether a folded name could be a slip for another: one wrong
// letter or two swapped, or two slips in a long name.
func NearMiss(typed, known string) bool { return words.IsSlip(typed, known) }
