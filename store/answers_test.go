package store_test

import (
	"context"
	"testing"

	"github.com/capplan/capplan/store"
)

var sampleQuestion = store.Question{Kind: "assessment", Key: "abc", RunID: 1}

func TestTheFirstAnswerIsKept(t *testing.T) {
	s := open(t, populate(t, newPath(t)))
	var got map[string]float64
	found, err := s.Recall(t.Context(), sampleQuestion, &got)
	check(t, err)
	same(t, "found at first", found, false)

	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	want := map[string]float64{"evpi": 1.0 / 3}
	check(t, s.Remember(interrupted, sampleQuestion, want))
	check(t, s.Remember(t.Context(), sampleQuestion, map[string]float64{"evpi": 2}))
	check(t, s.Remember(t.Context(), store.Question{Kind: "solve", Key: "abc"}, 5))

	_, err = s.Recall(t.Context(), sampleQuestion, &got)
	check(t, err)
	same(t, "answer", got, want)
	same(t, "view", query(t, connect(t, s.Path()), "SELECT run_id, kind, round(answer ->> 'evpi', 2) FROM run_answers"), []string{"1|assessment|0.33"})

	check(t, s.Remember(t.Context(), store.Question{Kind: "assessment", Key: "finer", RunID: 1}, map[string]float64{"evpi": 3}))
	_, err = s.Recall(t.Context(), store.Question{Kind: "assessment", RunID: 1}, &got)
	check(t, err)
	same(t, "newest answer", got, map[string]float64{"evpi": 3})
}
