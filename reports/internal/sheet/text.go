package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/width"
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

// textWidth estimates the width of text's longest line, in digits.
func textWidth(text string) float64 {
	var longest, line float64
	for _, r := range text {
		if r == '\n' {
			line = 0
			continue
		}
		line += runeWidth(r)
		longest = max(longest, line)
	}
	return longest
}

// runeWidth follows the proportions of Calibri, and errs on the wide side.
func runeWidth(r rune) float64 {
	switch {
	case wide(r):
		return 2.1
	case r >= utf8.RuneSelf:
		return 1.2
	case r >= '0' && r <= '9':
		return 1
	case strings.ContainsRune(" .,:;'ijlI", r):
		return 0.5
	case strings.ContainsRune("frt()-", r):
		return 0.7
	case strings.ContainsRune("mwMW@%", r):
		return 1.7
	case unicode.IsUpper(r):
		return 1.25
	default:
		return 1
	}
}

func wide(r rune) bool {
	if r < utf8.RuneSelf {
		return false
	}
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// countLines estimates how many lines text takes when wrapped at a width in digits.
func countLines(text string, limit float64) int {
	lines := 0
	for paragraph := range strings.SplitSeq(text, "\n") {
		lines++
		used := 0.0
		for word := range strings.SplitSeq(paragraph, " ") {
			w := textWidth(word)
			if used > 0 && used+w > limit+1e-9 {
				lines, used = lines+1, 0
			}
			if w > limit+1e-9 { // a word longer than the line is broken anywhere
				lines, w = lines+int(w/limit), math.Mod(w, limit)
			}
			used += w + runeWidth(' ')
		}
	}
	return lines
}
