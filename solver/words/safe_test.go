package words_test

import (
	"testing"

	"github.com/capplan/capplan/solver/words"
)

func TestSafe(t *testing.T) {
	for text, want := range map[string]string{
		`=1+1 O'Hare; "DROP" ..\x`: `=1+1 O'Hare; "DROP" ..\x`,
		"東京\u30001号":               "東京\u30001号",
		"two\r\nlines\t":           `two\r\nlines\t`,
		"\x1b[2Jclear":             `\x1b[2Jclear`,
		"\u009b2J\u202eback":       `\u009b2J\u202eback`,
		"line\u2028break":          `line\u2028break`,
		"raw\x9bbyte":              "raw\ufffdbyte",
	} {
		if got := words.Safe(text); got != want {
			t.Errorf("Safe(%q) = %q, want %q", text, got, want)
		}
	}
}
