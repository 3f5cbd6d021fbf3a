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

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"
)

// Shorten returns text on one line and in at most limit characters, as Excel
// counts them. It ends in an ellipsis if anything was cut.
func Shorten(text string, limit int) string {
	return truncate(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || !legalInXML(r) {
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
func (b *Book) freeName(wanted string) string {
	legal := strings.Map(func(r rune) rune {
		// Excel refuses the full-width forms of these too, in Japanese editions.
		if strings.ContainsRune(`:\/?*[]'：＼／？＊［］＇￥`, r) {
			return ' '
		}
		return r
	}, Shorten(wanted, excelize.TotalCellChars))
	legal = cmp.Or(strings.Join(strings.Fields(legal), " "), "Sheet")
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n) {
		name := truncate(legal, excelize.MaxSheetNameLength-len(suffix)) + suffix
		taken := slices.ContainsFunc(b.sheets, func(s *Sheet) bool { return strings.EqualFold(s.name, name) })
		if !taken && !strings.EqualFold(name, "History") { // Excel keeps that name for itself
			return name
		}
	}
}

// encode prepares text for a cell. The file format writes a character that XML
// cannot hold as _x0007_, so text that merely looks like that needs escaping too.
func encode(text string) string {
	if !strings.Contains(text, "_x") && !strings.ContainsFunc(text, func(r rune) bool { return !legalInXML(r) }) {
		return text
	}
	var b strings.Builder
	for i, r := range text {
		if !legalInXML(r) || looksEscaped(text[i:]) {
			fmt.Fprintf(&b, "_x%04X_", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func looksEscaped(s string) bool {
	return len(s) >= len("_x0000_") && s[:2] == "_x" && s[6] == '_' && strings.Trim(s[2:6], "0123456789abcdefABCDEF") == ""
}

func legalInXML(r rune) bool { return r == '\t' || r == '\n' || r >= ' ' && r != 0xFFFE && r != 0xFFFF }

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
