package web

import (
	"net/http"
	"path/filepath"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestBrowserFromUploadToDownload(t *testing.T) {
	s := newSite(t)
	// The answer for half a percent more demand is held back, to arrive out of order.
	asked, release := make(chan struct{}), make(chan struct{})
	arrived := sync.OnceFunc(func() { close(asked) })
	b := openTab(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Get("demand") == "0.5" {
			arrived()
			select {
			case <-release:
			case <-r.Context().Done():
			}
		}
		s.ServeHTTP(w, r)
	}))
	path := filepath.Join(onDisk(t, workbook(t, harbour())), "fleet.xlsx")

	b.sees("main", "Its expansion plan")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{path}))
	b.sees("main", "A new case, harbour")
	b.press("#store", kb.Enter)
	b.sees(".stats", "3,500,000 EUR")

	b.press(`.heading a[href^="/case/what-if"]`, kb.Enter)
	b.sees("#verdict", "Proven optimal")
	b.press("#knob-0 + [type=range]", kb.ArrowRight)
	select {
	case <-asked:
	case <-b.ctx.Done():
		t.Fatal("the slider asked for nothing")
	}
	if !b.holds(has("#verdict", "Solving")) || !b.holds(`document.querySelector("#answer").inert`) {
		t.Error("the old answer still stands after the slider moved")
	}
	// At 1% more, both futures build: 2,000,000 + 1,000,000 + (1 + 41.4) / 2 × 50,000.
	b.press("#knob-0 + [type=range]", kb.ArrowRight)
	b.sees("#answer", "4.06 million EUR")
	close(release)
	b.press("[name=variant]", "Growth")
	b.sees("#verdict", "Proven optimal")
	b.sees("#answer", "+560,000 EUR on version 1")
	b.press("#save", kb.Enter)
	b.sees("h1", "Growth, run 2")
	b.sees(".stats", "4,060,000 EUR")

	b.press(`.bar a[href="/runs"]`, kb.Enter)
	b.press(`[name=run][value="2"]`, " ")
	b.press(`[name=run][value="1"]`, " ")
	b.press("#compare button", kb.Enter)
	b.sees("figure svg", "+560,000")
	if sheets := b.download(".heading .primary", "compare-run-1-to-2.xlsx").GetSheetList(); len(sheets) < 2 {
		t.Errorf("the comparison has the sheets %q", sheets)
	}

	b.do(chromedp.Navigate(b.url + "/runs/2"))
	if found, err := b.download(".heading .primary", "Growth-run-2.xlsx").SearchSheet("Summary", "4,060,000", true); len(found) == 0 {
		t.Errorf("the report lacks the cost: %v", err)
	}
}

func TestBrowserTakesDropsAndDoubleClicks(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s)
	b.drag(t.TempDir())
	b.sees(".drop [role=alert]", "no file to read")
	b.drag(onDisk(t, append(harbourCSV(), file{".DS_Store", []byte{0}}, file{"~$fleet.xlsx", nil})...))
	b.sees("main", "It holds 1 plant")

	b.do(chromedp.Navigate(b.url + "/import"))
	b.drag(filepath.Join(onDisk(t, workbook(t, harbour())), "fleet.xlsx"))
	b.sees("main", "A new case, harbour")
	if !b.holds(`!document.querySelector("#store").dispatchEvent(new MouseEvent("click", {detail: 2, bubbles: true, cancelable: true}))`) {
		t.Error("the second click of a double click sends the form again")
	}
	b.do(chromedp.Click(chromedp.CSS("#store")))
	b.sees("h1", "harbour, run 1")
}

func TestBrowserWatchesAndStopsASolve(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s) // before the solve, which would slow its start

	b.do(chromedp.Navigate(b.url + s.startEndless().address))
	b.sees("#progress figure", "Lower bound")
	b.holds(`document.querySelector("#progress figure").id = "first"`)
	eventually(t, "newer bounds", func() bool { return b.holds(`!document.querySelector("#first")`) })
	b.press("#stop", kb.Enter)
	b.sees(".notice", "Not proven optimal")

	b.press("#bands-next", kb.Enter)
	b.sees("#bands", "13–24 of 60")
	if !b.holds(`document.activeElement.id === "bands-next"`) {
		t.Error("turning a page lost the focus")
	}
	b.press("#bands [type=search]", "b07")
	eventually(t, "one row", func() bool { return b.holds(`document.querySelectorAll("#bands tbody tr").length === 1`) })
	b.sees("#bands tbody", "B07")
}
