package schema

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/words"
)

// scanner holds the text that is still to be read.
type scanner struct {
	model *Model
	rest  string
}

// take reads the token if it comes next.
func (s *scanner) take(token string) (found bool) {
	s.rest, found = strings.CutPrefix(strings.TrimSpace(s.rest), token)
	return found
}

// word reads the name of a sheet or a column.
func (s *scanner) word() string {
	end := strings.IndexAny(s.rest+"=", `[].=+-*/!"'`)
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return strings.TrimSpace(word)
}

// untilBracket reads up to the closing bracket, past any pairs in the name.
func (s *scanner) untilBracket() string {
	depth := 0
	end := strings.IndexFunc(s.rest, func(r rune) bool {
		switch r {
		case '[':
			depth++
		case ']':
			depth--
		}
		return depth < 0
	})
	if end < 0 {
		end = len(s.rest)
	}
	name := s.rest[:end]
	s.rest = s.rest[end:]
	return strings.TrimSpace(name)
}

// quoted reads text in double or single quotes, if that comes next. A quote in
// it is doubled, as in Excel.
func (s *scanner) quoted() (text string, found bool, err error) {
	quote := `"`
	if !s.take(quote) {
		if quote = `'`; !s.take(quote) {
			return "", false, nil
		}
	}
	for {
		part, rest, closed := strings.Cut(s.rest, quote)
		if !closed {
			return "", true, fmt.Errorf("a %s is not closed", quote)
		}
		text, s.rest = text+part, rest
		if !strings.HasPrefix(rest, quote) {
			return text, true, nil
		}
		text, s.rest = text+quote, rest[1:]
	}
}

// Quote puts quotes round a name that an edit would otherwise read differently.
func Quote(name string) string {
	if name == "" || name != strings.TrimSpace(name) || strings.ContainsAny(name, `[]="'*`) || words.Fold(name) == blankWord {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
