package promises

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These fields differ between two runs of a command that stores something.
var (
	measured = []string{"solve_seconds"}
	stamped  = []string{"imported_at", "started_at", "program"}
	searched = []string{"nodes", "cuts", "pivots", "max_depth", "root_bound"} // a better search may change them
)

// sentences are the fields that are written for people. They may be reworded, but
// must keep their figures.
var sentences = []string{
	"cautions", "change", "changes", "decision", "decisions", "faults", "flips", "inputs",
	"message", "notes", "obstacles", "problem", "summary", "warnings",
}

var figure = regexp.MustCompile(`\d+([.,]\d+)*`)

// breaks lists the ways in which got would break a program that was written for want.
// A field that was added is not one of them.
func breaks(path string, want, got any, free []string) (found []string) {
	field, _, _ := strings.Cut(path[strings.LastIndex(path, ".")+1:], "[")
	changed := []string{fmt.Sprintf("%s is %#v, and was %#v", path, got, want)}
	if reflect.TypeOf(got) != reflect.TypeOf(want) {
		return changed
	}
	switch want := want.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(want)) {
			if value, kept := got.(map[string]any)[key]; kept {
				found = append(found, breaks(path+"."+key, want[key], value, free)...)
			} else {
				found = append(found, path+"."+key+" is gone")
			}
		}
		return found
	case []any:
		got := got.([]any)
		if len(got) != len(want) {
			return changed
		}
		for i := range want {
			found = append(found, breaks(fmt.Sprintf("%s[%d]", path, i), want[i], got[i], free)...)
		}
		return found
	}
	if slices.Contains(free, field) || sameValue(field, want, got) {
		return nil
	}
	return changed
}

func sameValue(field string, want, got any) bool {
	switch want := want.(type) {
	case float64:
		// Processors differ in the last digits.
		return math.Abs(got.(float64)-want) <= 1e-6+1e-9*math.Abs(want)
	case string:
		got := got.(string)
		if slices.Contains(sentences, field) {
			return (got == "") == (want == "") && slices.Equal(figure.FindAllString(got, -1), figure.FindAllString(want, -1))
		}
		return filepath.ToSlash(got) == want
	default:
		return got == want
	}
}

func TestWhatCountsAsABreak(t *testing.T) {
	const released = `{"cost": 5, "gap": null, "status": "optimal", "nodes": 3, "bands": [{"mw": 2}], "notes": ["It costs 1,250."]}`
	for _, c := range []struct {
		old, replacement string
		broken           bool
	}{
		{`"mw": 2`, `"mw": 2, "added": 1`, false},
		{`"nodes": 3`, `"nodes": 4`, false},
		{`It costs`, `The cost is`, false},
		{`"mw"`, `"megawatts"`, true},
		{`"gap": null, `, ``, true},
		{`null`, `0`, true},
		{`"cost": 5`, `"cost": 5.001`, true},
		{`"optimal"`, `"Optimal"`, true},
		{`"nodes": 3`, `"nodes": "3"`, true},
		{`[{"mw": 2}]`, `[]`, true},
		{`1,250`, `1,260`, true},
	} {
		var want, got any
		check(t, json.Unmarshal([]byte(released), &want))
		check(t, json.Unmarshal([]byte(strings.Replace(released, c.old, c.replacement, 1)), &got))
		if found := breaks("", want, got, searched); (len(found) > 0) != c.broken {
			t.Errorf("%s for %s: got %q, want a break: %v", c.replacement, c.old, found, c.broken)
		}
	}
}
