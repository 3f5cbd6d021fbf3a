package web

import (
	"bytes"
	"html"
	"mime"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/capplan/capplan/solver/plan"
)

func TestOnlyLoopbackAddressesPass(t *testing.T) {
	for text, want := range map[string]string{
		"127.0.0.1:8420": "127.0.0.1:8420", "LocalHost:0": "127.0.0.1:0", "[::1]:80": "[::1]:80", "[::ffff:127.0.0.1]:1": "127.0.0.1:1",
	} {
		if got, err := ParseAddress(text); err != nil || got.String() != want {
			t.Errorf("ParseAddress(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{
		":8420", "0.0.0.0:8420", "[::]:8420", "192.0.2.1:8420", "[2001:db8::1]:8420", "example.test:8420",
		"localhost.example.test:8420", "127.0.0.1", "8420", "127.0.0.1:70000", "127.0.0.1:http", "",
	} {
		if got, err := ParseAddress(text); err == nil {
			t.Errorf("ParseAddress(%q) = %v, want a refusal", text, got)
		}
	}
}

var wildcard = regexp.MustCompile(`\{\w+\}`)

// sample returns a request that a route's pattern matches.
func sample(pattern string) *http.Request {
	method, path, found := strings.Cut(pattern, " ")
	if !found {
		method, path = http.MethodPost, "/no/such/page"
	}
	return request(method, wildcard.ReplaceAllString(strings.TrimSuffix(path, "{$}"), "1"), nil)
}

func TestEveryRouteRefusesOtherSites(t *testing.T) {
	s := newSite(t)
	foreign := map[string]func(*http.Request){
		"another host":     func(r *http.Request) { r.Host = "example.test:8420" },
		"a lookalike host": func(r *http.Request) { r.Host = "127.0.0.1.example.test" },
		"no host":          func(r *http.Request) { r.Host = "" },
		"another origin":   func(r *http.Request) { r.Header.Set("Origin", "https://example.test") },
		"another port":     func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:3000") },
		"a hidden origin":  func(r *http.Request) { r.Header.Set("Origin", "null") },
		"another site":     func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "cross-site") },
		"a sibling site":   func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "same-site") },
	}
	for _, route := range s.routes() {
		for from, disguise := range foreign {
			r := sample(route.pattern)
			disguise(r)
			if got := s.send(r).Code; got != http.StatusForbidden {
				t.Errorf("%s from %s: status %d, want 403", route.pattern, from, got)
			}
		}
	}
	if _, err := os.Stat(s.database); err == nil {
		t.Error("a refused request made a database")
	}
}

func TestEveryRouteAnswersItsOwnPagesUnderThePolicy(t *testing.T) {
	s := newSite(t)
	for _, route := range s.routes() {
		r := sample(route.pattern)
		r.Header.Set("Origin", "http://"+r.Host)
		r.Header.Set("Sec-Fetch-Site", "same-origin")
		got := s.send(r)
		if got.Code == http.StatusForbidden || got.Code >= http.StatusInternalServerError {
			t.Errorf("%s: status %d: %s", route.pattern, got.Code, got.text())
		}
		if policy := got.Header().Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s: the policy is %q", route.pattern, policy)
		}
	}
}

func TestNothingAnswersBeforeTheGuard(t *testing.T) {
	s := newSite(t)
	listener, err := Listen(AnyPort)
	if err != nil {
		t.Fatal(err)
	}
	served := make(chan error, 1)
	go func() { served <- s.Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		if err := <-served; err != nil {
			t.Error(err)
		}
	})

	r := &http.Request{Method: http.MethodOptions, Host: "example.test", Header: http.Header{},
		URL: &url.URL{Scheme: "http", Host: listener.Addr().String(), Opaque: "*"}}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusForbidden {
		t.Errorf("OPTIONS * from another host: status %d, want 403", response.StatusCode)
	}
}

func TestAnotherSiteMayLinkButNotPost(t *testing.T) {
	s := newSite(t)
	for pattern, want := range map[string]int{"GET /": http.StatusOK, "POST /example": http.StatusForbidden} {
		r := sample(pattern)
		r.Header.Set("Sec-Fetch-Site", "cross-site")
		r.Header.Set("Sec-Fetch-Dest", "document")
		s.send(r).is(want)
	}
}

func TestTheManualListsEveryRoute(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/routes.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, route := range newSite(t).routes() {
		if pattern := strings.TrimSuffix(route.pattern, "{$}"); pattern != "/" && !bytes.Contains(manual, []byte("`"+pattern+"`")) {
			t.Errorf("docs/routes.md lacks %s", pattern)
		}
	}
}

var (
	links  = regexp.MustCompile(`(?:href|src)="([^"#][^"]*)"`)
	inline = regexp.MustCompile(`<script>|<style|<[a-z][^>]* (style|on[a-z]+)="|ZgotmplZ`)
)

// crawl follows every link from some pages, but for those that rearrange a table.
func (s site) crawl(visit func(reply), queue ...string) {
	seen := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] || strings.Contains(queue[0], ".sort=") || strings.Contains(queue[0], ".page=") {
			continue
		}
		seen[queue[0]] = true
		if !strings.HasPrefix(queue[0], "/") || strings.HasPrefix(queue[0], "//") {
			s.Fatalf("a link leads away, to %s", queue[0])
		}
		got := s.get(queue[0]).is(http.StatusOK)
		visit(got)
		if strings.HasPrefix(got.Header().Get("Content-Type"), "text/html") {
			for _, link := range links.FindAllStringSubmatch(got.Body.String(), -1) {
				address, _, _ := strings.Cut(html.UnescapeString(link[1]), "#")
				queue = append(queue, address)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	names := []string{"=1+1", `<script>alert("x")</script>`, `" onclick="x`, "..", "a@2", "001", "../東京 1号/a&name=b#c%"}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			s, c := newSite(t), harbour()
			c.Name, c.Description, c.Currency = name, name, name
			c.Plants[0].Name, c.Plants[0].Fuel, c.Bands[0].Name, c.Candidates[0].Name, c.Scenarios[0].Name = name, name, name, name, name
			s.solved(c)
			c.Plants[0].CapacityMW = plan.Some(90)
			s.solved(c)
			c.CO2Price = 1
			review := s.drop("/import", file{name + ".xlsx", workbook(t, c).content}).is(http.StatusOK).says("from version 2 of " + name)

			s.crawl(func(got reply) {
				if _, attachment, err := mime.ParseMediaType(got.Header().Get("Content-Disposition")); err == nil {
					if saved := attachment["filename"]; !strings.HasSuffix(saved, ".xlsx") || strings.ContainsAny(saved, `/\<>"`) || saved[0] == '.' {
						t.Errorf("%s is saved as %q", got.address, saved)
					}
				} else if found := inline.FindString(got.Body.String()); found != "" {
					t.Errorf("%s holds %s", got.address, found)
				} else if strings.HasPrefix(got.address, "/case") || strings.HasPrefix(got.address, "/runs/") {
					got.says(name)
				}
			}, "/", review.address)
		})
	}
}

func TestAVersionIsNotTakenForACaseOfThatName(t *testing.T) {
	s, c := newSite(t), harbour()
	s.keep(c)
	c.Name, c.Plants[0].Name, c.CO2Price = "harbour@1", "Impostor", 10
	s.keep(c)
	s.get("/case/inputs?name=harbour&version=1").says("Quay").omits("Impostor")
	s.post("/case/solve?name=harbour&version=1", nil).says("3,500,000 EUR")

	c.Name = "7"
	s.solved(c)
	s.get("/runs/7").is(http.StatusNotFound)
}

func TestUploadsAreCapped(t *testing.T) {
	s := newSite(t)
	s.uploadLimit = 1 << 20
	s.drop("/import", file{"large.xlsx", make([]byte, 1<<20)}).is(http.StatusRequestEntityTooLarge).says("up to 1 MB")
	s.drop("/import").is(http.StatusBadRequest).says("No file was chosen")
	if left, _ := os.ReadDir(s.scratch); len(left) > 0 {
		t.Errorf("a refused upload left %v", left)
	}

	first := s.drop("/import", file{"first.csv", nil})
	for range maxUploads {
		s.drop("/import", file{"later.csv", nil})
	}
	s.get(first.address).is(http.StatusNotFound).says("no longer held")
	s.Close()
	if left, _ := os.ReadDir(s.scratch); len(left) > 0 {
		t.Errorf("closing left %v", left)
	}
}
