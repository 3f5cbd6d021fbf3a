// Package terminal lays out text for people to read, and keeps what users typed
// into a workbook from acting on the terminal that shows it.
package terminal

import (
	"runtime"
	"strings"
	"unicode"
)

// Quote returns text as one word of a command that the reader may paste into
// a shell.
func Quote(text string) string {
	special := func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Number) && !strings.ContainsRune("-_./@:", r) &&
			(r != '\\' || runtime.GOOS != "windows")
	}
	switch {
	case text != "" && !strings.ContainsFunc(text, special):
		return text
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	default:
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
}
