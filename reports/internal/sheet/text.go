package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
)

// Shorten returns text on one line and in at most limit characters, as Excel
// counts them. It ends in an ellipsis if anything was cut.
func Shorten(text string, limit int) string {
	return truncate(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF { // XML cannot hold these
			return ' '
		}
		return r
	}, text), limit)
}

func truncate(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	units, cut := 0, 0
	for i, r := range text {
		if units < limit {
			cut = i
		}
		if units += utf16.RuneLen(r); units > limit {
			return text[:cut] + "…"
		}
	}
	return text
}

// freeName turns any text into a legal sheet name that is not yet taken.
func (b *book) freeName(wanted string) string {
	const longest = 31
	legal := strings.Map(func(r rune) rune {
		// Excel refuses the full-width forms of these too, in Japanese editions.
		if strings.ContainsRune(`:\/?*[]'：＼／？＊［］＇￥`, r) {
			return ' '
		}
		return r
	}, Shorten(wanted, longestStored))
	legal = cmp.Or(strings.Join(strings.Fields(legal), " "), "Sheet")
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n) {
		name := truncate(legal, longest-len(suffix)) + suffix
		taken := slices.ContainsFunc(b.names, func(other string) bool { return strings.EqualFold(other, name) })
		if !taken && !strings.EqualFold(name, "History") { // Excel keeps that name for itself
			return name
		}
	}
}
