package promises

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/cmd/internal/cli"
)

// Each released form is sent as a script would send it, and judged by what the database then holds.
func TestReleasedFormsStore(t *testing.T) {
	enterFolder(t)
	copyFile(t, releasedDatabase, "capplan.db")
	site, db := serve(t), connect(t, "capplan.db")
	workbook := site.upload(t, "/import", "estuary/*.csv")
	history := site.upload(t, "/demand?bands=2&into=tight", "load.csv")
	fitted := site.post(t, history, "")

	const (
		newestRun   = " FROM run_summary ORDER BY run_id DESC"
		newestStudy = " FROM study_results WHERE NOT probe GROUP BY study_id ORDER BY study_id DESC"
		isArchived  = "SELECT archived FROM run_summary WHERE case_name = 'islands'"
	)
	for _, step := range []struct{ address, form, query, want string }{
		{workbook, "name=sent&note=Scripted&as-of=2026-10-31&next=1&solve=on",
			"SELECT concat_ws(' ', case_name, version, note, as_of, round(expected_cost))" + newestRun, "sent 1 Scripted 2026-10-31 106571477.0"},
		{fitted, "name=fitted", "SELECT band_count FROM versions ORDER BY id DESC", "2"},
		{"/case/solve", "name=islands&method=bb&gap=1&seconds=60",
			"SELECT concat_ws(' ', method, gap_limit, time_limit_seconds) FROM runs ORDER BY id DESC", "bb 0.01 60.0"},
		{"/case/what-if", "name=estuary&version=1&co2=60&fuel.Gas=40&variant=winter",
			"SELECT concat_ws(' ', case_name, base_version, round(expected_cost))" + newestRun, "winter 1 162406269.0"},
		{"/case/reapply", "name=winter", "SELECT concat_ws(' ', case_name, version, base_version)" + newestRun, "winter 2 2"},
		{"/case/sweep", "name=islands&range=demand*%3D1,1.1", "SELECT concat_ws(' ', study_id, kind, max(value))" + newestStudy, "4 grid 1.1"},
		{"/case/sweep", "name=islands&swing=10", "SELECT concat_ws(' ', study_id, kind)" + newestStudy, "5 tornado"},
		{"/sweeps/1", "", "SELECT count(value) FROM study_results WHERE study_id = 1 AND NOT probe", "3"},
		{"/case/archive", "name=islands", isArchived, "1"},
		{"/case/archive", "name=islands&restore=on", isArchived, "0"},
		{"/example", "", "SELECT concat_ws(' ', case_name, version, status)" + newestRun, "kestrel-bay 3 optimal"},
	} {
		site.post(t, step.address, step.form)
		if got := query(t, db, step.query)[0]; got != step.want {
			t.Errorf("after POST %s with %s: got %q, want %q", step.address, step.form, got, step.want)
		}
	}
	site.post(t, "/backup", "")
}

// site is the address of a running workbench.
type site string

// serve runs the workbench until the test ends, and finds it by the JSON that it prints.
func serve(t *testing.T) site {
	ctx, stop := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	exit := make(chan int)
	go func() {
		code := cli.Run(ctx, []string{"serve", "--addr", "127.0.0.1:0", "--json"}, stdout, io.Discard)
		stdout.CloseWithError(io.ErrUnexpectedEOF)
		exit <- code
	}()
	t.Cleanup(func() {
		stop()
		<-exit
	})
	var fields map[string]string
	check(t, json.NewDecoder(printed).Decode(&fields))
	go func() { _, _ = io.Copy(io.Discard, printed) }()
	if filepath.Base(fields["database"]) != "capplan.db" {
		t.Errorf("serve names the database %q", fields["database"])
	}
	return site(strings.TrimSuffix(fields["url"], "/"))
}

func (s site) post(t *testing.T, address, form string) string {
	return s.send(t, http.MethodPost, address, "application/x-www-form-urlencoded", strings.NewReader(form))
}

// upload sends the files that match a pattern.
func (s site) upload(t *testing.T, address, pattern string) string {
	paths, err := filepath.Glob(pattern)
	check(t, err)
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		check(t, err)
		part, err := form.CreateFormFile("file", filepath.Base(path))
		check(t, err)
		_, err = part.Write(content)
		check(t, err)
	}
	check(t, form.Close())
	return s.send(t, http.MethodPost, address, form.FormDataContentType(), &body)
}

// send follows a request through its redirects and its job, and returns the address at which it ends.
func (s site) send(t *testing.T, method, address, contentType string, body io.Reader) string {
	request, err := http.NewRequestWithContext(t.Context(), method, string(s)+address, body)
	check(t, err)
	request.Header.Set("Content-Type", contentType)
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	defer response.Body.Close()
	reached := response.Request.URL.RequestURI()
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s %s ended at %s with status %d", method, address, reached, response.StatusCode)
	}
	if !strings.HasPrefix(reached, "/jobs/") {
		return reached
	}
	time.Sleep(50 * time.Millisecond)
	return s.send(t, http.MethodGet, reached, "", nil)
}
