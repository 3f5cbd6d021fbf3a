package words

import (
	"strconv"
	"strings"
	"unicode"
)

// IsControl reports whether a terminal would obey the character rather than show it.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Safe spells out line breaks, escape sequences and other control characters,
// so that the text stays on its line and shows what it holds.
func Safe(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if IsControl(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
