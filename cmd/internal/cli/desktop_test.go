package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestDoubleClickOpensTheWorkbenchInTheHomeFolder(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Setenv(databaseVariable, "")
	got, err := desktopArguments(nil)
	if want := []string{"serve", "--open", "--db", filepath.Join(home, "capplan", "capplan.db")}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := os.Stat(filepath.Join(home, "capplan")); err != nil {
		t.Errorf("the database's folder was not made: %v", err)
	}

	t.Setenv(databaseVariable, "elsewhere.db")
	dropped := filepath.Join(home, "fleet.xlsx")
	if got, _ := desktopArguments([]string{dropped}); !slices.Equal(got, []string{"serve", "--open", dropped}) {
		t.Errorf("got %q, want the workbench to open on the dropped file", got)
	}
	if got, _ := desktopArguments(nil); slices.Contains(got, "--db") {
		t.Errorf("got %q, which overrides $%s", got, databaseVariable)
	}
}

func TestDesktopWindowStaysOpenOnlyAfterAFailure(t *testing.T) {
	for argument, wantWait := range map[string]bool{"--version": false, "no-such-command": true} {
		var stdout, stderr strings.Builder
		stdin := strings.NewReader("\n")
		code := runFromDesktop(t.Context(), []string{argument}, stdin, &stdout, &stderr)
		if waited := stdin.Len() == 0; waited != wantWait || (code != 0) != wantWait {
			t.Errorf("%s: got exit code %d and waited = %v, want waited = %v\n%s", argument, code, waited, wantWait, &stderr)
		}
	}
}
