// Package view gathers what a page shows around the documents of package reports,
// such as its forms. It reads no request and no database, and writes no markup.
package view

import (
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/solver/words"
)

// Time formats a moment on the user's clock.
func Time(t time.Time) string { return t.Local().Format("2 Jan 2006, 15:04") }

// Typed formats a number for a field of a form.
func Typed(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Sentence gives a message a capital and a full stop. It leaves a first word
// alone that looks like a column, a file or an edit.
func Sentence(message string) string {
	word, _, _ := strings.Cut(message, " ")
	if word != "capplan" && !strings.ContainsAny(word, "_[.=:@") {
		message = words.Capitalize(message)
	}
	if message != "" && !strings.HasSuffix(message, ".") && !strings.HasSuffix(message, "?") {
		message += "."
	}
	return message
}
