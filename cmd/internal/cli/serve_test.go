package cli

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/web"
)

// startServing runs serve on a free port. Stop interrupts it, and returns its log.
func startServing(t *testing.T, flags ...string) (url string, stop func() string) {
	t.Helper()
	ctx, interrupt := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	var log strings.Builder
	code := make(chan int, 1)
	go func() {
		defer stdout.Close()
		code <- Run(ctx, append([]string{"serve", "--addr", web.AnyPort, "--json"}, flags...), stdout, &log)
	}()
	stop = func() string {
		interrupt()
		if got := <-code; got != 0 {
			t.Errorf("got exit code %d, want 0", got)
		}
		return log.String()
	}
	var serving api.Server
	if err := json.NewDecoder(printed).Decode(&serving); err != nil {
		t.Fatal(err, stop())
	}
	return serving.URL, stop
}

func TestServeSharesItsDatabaseAndStopsCleanly(t *testing.T) {
	db := filepath.Join(t.TempDir(), "shared.db")
	url, stop := startServing(t, "--db", db)
	defer stop()

	if got := Run(t.Context(), []string{"import", "testdata/harbour", "--db", db}, io.Discard, io.Discard); got != 0 {
		t.Fatalf("import gave exit code %d", got)
	}
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, err := io.ReadAll(response.Body); err != nil || !strings.Contains(string(page), "harbour") {
		t.Errorf("the first page lacks the imported case: %v\n%s", err, page)
	}
}

func TestServeStartsOnTheFilesThatItIsGiven(t *testing.T) {
	url, stop := startServing(t, "testdata/harbour", "--db", filepath.Join(t.TempDir(), "new.db"))
	defer stop()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, err := io.ReadAll(response.Body); err != nil || !strings.Contains(string(page), "Ready to use") {
		t.Errorf("%s does not offer to store the case: %v\n%s", url, err, page)
	}
}

func TestServeLeavesATakenPortOnlyIfNobodyAskedForIt(t *testing.T) {
	a := &app{log: terminal.NewPrinter(io.Discard)}
	first, err := a.listen(web.AnyPort, true)
	if err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	if _, err := a.listen(first.Addr().String(), true); !errors.Is(err, web.ErrPortTaken) {
		t.Errorf("got %v, want ErrPortTaken", err)
	}
	second, err := a.listen(first.Addr().String(), false)
	if err != nil {
		t.Fatal(err)
	}
	defer second.Close()
}

func TestServeOpensTheBrowserAtItsAddress(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("stands a shell script in for xdg-open")
	}
	folder := t.TempDir()
	script := "#!/bin/sh\nprintf %s \"$*\" > \"$0.asked\"\n"
	if err := os.WriteFile(filepath.Join(folder, "xdg-open"), []byte(script), 0o700); err != nil { //nolint:gosec // it must run
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	url, stop := startServing(t, "--open", "--db", filepath.Join(folder, "new.db"))
	defer stop()
	var asked []byte
	for deadline := time.Now().Add(time.Minute); len(asked) == 0 && time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		asked, _ = os.ReadFile(filepath.Join(folder, "xdg-open.asked"))
	}
	if string(asked) != url {
		t.Errorf("the browser was sent to %q, want %s", asked, url)
	}
}

func TestServeGoesOnWithoutABrowser(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, stop := startServing(t, "--open", "--db", filepath.Join(t.TempDir(), "new.db"))
	if log := stop(); !strings.Contains(log, "No browser could be started") {
		t.Errorf("it says %q", log)
	}
}
