package xlsx

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Line heights, in font sizes. East Asian text is set in a taller font.
const (
	lineSpacing     = 1.35
	wideLineSpacing = 1.55
)

// Width returns the column width that shows text in the style on one line.
func (s Style) Width(text string) float64 { return TextWidth(text)*s.scale() + s.padding() }

// Fits reports whether text in the style takes one line of a cell of the given width.
func (s Style) Fits(text string, width float64) bool {
	return s.Width(text) <= width && !strings.Contains(text, "\n")
}

// height returns the row height that shows all of text in the style, in a cell of the given width.
func (s Style) height(text string, width float64) float64 {
	lines := countLines(text, (width-s.padding())/s.scale())
	spacing := lineSpacing
	if strings.ContainsFunc(text, wide) {
		spacing = wideLineSpacing
	}
	height := float64(lines)*s.size()*spacing + 3.5
	if s.Fill != "" {
		height += 4
	}
	return height
}

func (s Style) size() float64 { return cmp.Or(s.Size, 11) }

// scale is the width of a style's digits in column-width units, which are
// digits of the workbook's 11-point default font.
func (s Style) scale() float64 {
	if s.Bold {
		return s.size() / 10.2
	}
	return s.size() / 10.6
}

func (s Style) padding() float64 { return 1 + 1.5*float64(s.Indent) }

// TextWidth estimates the width of text's longest line, in digits.
func TextWidth(text string) float64 {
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
			w := TextWidth(word)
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
