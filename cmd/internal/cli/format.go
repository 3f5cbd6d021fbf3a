package cli

import (
	"strconv"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

func whole(n int) string { return present.Fixed(float64(n), 0) }

func runID(id int64) string { return strconv.FormatInt(id, 10) }

// mainTopic is the part of a document that gives its answer, and has no topic's name.
const mainTopic = ""

// printTopics prints some topics of a document, in the order given.
func (a *app) printTopics(d *document.Document, topics ...string) {
	for _, topic := range topics {
		a.out.Document(d, a.full, topic)
	}
}

// printList prints a list under its heading, or nothing if it is empty.
func printList(to *terminal.Printer, heading string, items []string) {
	if len(items) == 0 {
		return
	}
	to.Blank()
	to.Headingf("%s", heading)
	for _, item := range items {
		to.Item(item)
	}
}
