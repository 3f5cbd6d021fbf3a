package terminal

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/capplan/capplan/solver/words"
)

// WriteJSON writes v indented. The control characters that JSON allows raw are
// escaped too, which a program that reads it cannot tell.
func WriteJSON(w io.Writer, v any) error {
	var raw bytes.Buffer
	encoder := json.NewEncoder(&raw)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(v); err != nil {
		return err
	}
	safe := make([]byte, 0, raw.Len())
	for _, r := range raw.String() {
		if r > '~' && words.IsControl(r) {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	_, err := w.Write(safe)
	return err
}
