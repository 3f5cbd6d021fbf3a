package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/capplan/capplan/solver/words"
	"github.com/jedib0t/go-pretty/v6/text"
	"golang.org/x/term"
)

// proseWidth is the longest line of prose, however wide the window is.
const proseWidth = 100

// Printer writes to one output stream. Everything it is given passes through
// words.Safe. It wraps and emphasises only on a terminal, so that a pipe or a log gets
// each sentence plain and on one line. It is safe for concurrent use.
type Printer struct {
	w      io.Writer
	width  int // zero when w is not a terminal
	styled bool

	mu         sync.Mutex
	status     int // width of the status line now showing
	err        error
	hasWritten bool
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer) *Printer {
	p := &Printer{w: w}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.width = 80
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width >= 20 {
			p.width = width
		}
		p.styled = text.ANSICodesSupported && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	}
	return p
}

// Err returns the first failure to write.
func (p *Printer) Err() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.err
}

// Blank prints an empty line.
func (p *Printer) Blank() { p.line("") }

// separate prints an empty line, unless it would be the first of the output.
func (p *Printer) separate() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hasWritten {
		p.write("\n")
	}
}

// Textf prints a paragraph.
func (p *Printer) Textf(format string, args ...any) { p.hang("", fmt.Sprintf(format, args...)) }

// Item prints one entry of a list.
func (p *Printer) Item(entry string) { p.hang("  - ", entry) }

// Headingf prints a line that stands out.
func (p *Printer) Headingf(format string, args ...any) {
	p.line(p.bold(words.Safe(fmt.Sprintf(format, args...))))
}

// Command prints a command to copy. It is never wrapped.
func (p *Printer) Command(command string) { p.line("  " + p.bold(words.Safe(command))) }

// Status shows a line that the next one replaces, on a terminal only. An empty
// line clears it.
func (p *Printer) Status(line string) {
	if p.width == 0 {
		return
	}
	const echo = "^C" // which the terminal adds to the line, to be rubbed out with it
	line = text.Snip(words.Safe(line), p.width-1-len(echo), "…")
	p.mu.Lock()
	defer p.mu.Unlock()
	p.write(line)
	if line != "" {
		p.status = text.StringWidth(line) + len(echo)
	}
}

// hang prints a paragraph after a label, with later lines indented to match.
func (p *Printer) hang(label, paragraph string) {
	lines := []string{words.Safe(paragraph)}
	if p.width > 0 {
		lines = wrap(lines[0], min(p.width, proseWidth)-len(label)-1)
	}
	p.line(label + strings.Join(lines, "\n"+strings.Repeat(" ", len(label))))
}

// wrap breaks at spaces only. The wrappers in go-pretty also cut a long word,
// which spoils a path that the reader wants to copy.
func wrap(paragraph string, width int) []string {
	parts := strings.Split(paragraph, " ")
	lines := []string{parts[0]}
	for _, word := range parts[1:] {
		last := &lines[len(lines)-1]
		if text.StringWidth(*last)+1+text.StringWidth(word) > width {
			lines = append(lines, word)
		} else {
			*last += " " + word
		}
	}
	return lines
}

func (p *Printer) bold(s string) string {
	if !p.styled {
		return s
	}
	return text.Escape(s, text.Bold.EscapeSeq())
}

func (p *Printer) line(s string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.write(s + "\n")
	p.hasWritten = true
}

// write first rubs out the status line, with spaces, which any terminal obeys.
func (p *Printer) write(s string) {
	if p.status > 0 {
		s = "\r" + strings.Repeat(" ", p.status) + "\r" + s
		p.status = 0
	}
	if _, err := io.WriteString(p.w, s); err != nil && p.err == nil {
		p.err = err
	}
}
