package table

import (
	"regexp"
	"strings"
)

// style is the little of a cell's format that bears on what it means.
type style struct {
	date    bool
	marks   Marks
	display *display
}

func (w *workbook) readStyles(part string) error {
	formats := map[int]style{}
	var struck []bool // by font
	return w.walkList(part, func(s *scanner) {
		switch {
		case s.at("numFmts"):
			for next := s.inside(); next(); {
				if s.at("numFmt") && len(formats) < maxListed {
					formats[s.intAttr("numFmtId")] = customFormat(s.attr("formatCode"))
				}
			}
		case s.at("fonts"):
			struck = readStruckFonts(s)
		case s.at("cellXfs"):
			for next := s.inside(); next(); {
				if s.at("xf") && len(w.styles) < maxListed {
					w.styles = append(w.styles, readStyle(s, formats, struck))
				}
			}
		}
	})
}

func readStruckFonts(s *scanner) (struck []bool) {
	for next := s.inside(); next(); {
		if s.at("font") {
			struck = append(struck, false)
		} else if s.at("strike") && len(struck) > 0 {
			struck[len(struck)-1] = s.attr("val") == "" || isTrue(s.attr("val"))
		}
	}
	return struck
}

func readStyle(s *scanner, formats map[int]style, struck []bool) style {
	id := s.intAttr("numFmtId")
	result, custom := formats[id]
	if !custom {
		result = builtInFormat(id)
	}
	if isTrue(s.attr("quotePrefix")) {
		result.marks |= Literal
	}
	if font := s.intAttr("fontId"); font >= 0 && font < len(struck) && struck[font] {
		result.marks |= Struck
	}
	return result
}

// builtInFormat follows ECMA-376 part 1, 18.8.30, with its East Asian dates.
func builtInFormat(id int) style {
	if id == 9 || id == 10 {
		return style{marks: Percent}
	}
	return style{date: 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58}
}

var (
	// formatLiterals are the parts of a number format that are shown as they are.
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].`)
	formatOptions  = regexp.MustCompile(`\[[^\]]*\]|general`)
)

func customFormat(code string) style {
	shown := displayOf(code)
	code = formatLiterals.ReplaceAllString(strings.ToLower(code), "")
	elapsed := strings.Contains(code, "[h")
	code = formatOptions.ReplaceAllString(code, "")
	if strings.Contains(code, "%") {
		return style{marks: Percent}
	}
	// Unquoted letters after a digit place, as in 0.0 MW, are a unit.
	letter, digit := strings.IndexAny(code, "ymdhs"), strings.IndexAny(code, "0#?")
	if elapsed || letter >= 0 && (digit < 0 || letter < digit) {
		return style{date: true}
	}
	return style{display: shown}
}
