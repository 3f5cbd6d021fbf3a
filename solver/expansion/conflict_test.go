package expansion_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

func TestAConflictSaysWhenHowMuchAndWhy(t *testing.T) {
	tests := map[string]struct {
		change func(*expansion.Case)
		want   expansion.Conflict
	}{
		"too soon for every future": {
			func(c *expansion.Case) { c.Outlook[0].Figures[0].Value, c.Outlook[1].Figures[0].Value = 1200, 1200 },
			expansion.Conflict{
				Future: "Quiet", Year: 2027, MissingMW: 1100,
				Message: `In 2027, in the future "Quiet" and 1 other, firm capacity is 1,100 MW short of the 1,200 MW that the reserve margin calls for.`,
				Causes:  []string{`"Engine" takes 1 year to build, so it cannot arrive before 2028.`},
			},
		},
		"too few in one future": {
			func(c *expansion.Case) { c.Candidates[0].MaxMW = plan.Some(70) },
			expansion.Conflict{
				Future: "Mine", Year: 2029, MissingMW: 20,
				Message: `In 2029, in the future "Mine", firm capacity is 20 MW short of the 180 MW that the reserve margin calls for.`,
				Causes:  []string{`"Engine" has no room for more under its max_mw of 70.`},
			},
		},
		"too dear without futures": {
			func(c *expansion.Case) {
				c.Futures = nil
				c.Outlook = []expansion.Trend{c.Outlook[0], {Quantity: expansion.QuantityCapitalLimit, Figures: []expansion.Figure{{Year: 2027, Value: 29e6}}}}
				c.Outlook[0].Future = ""
			},
			expansion.Conflict{
				Future: "Base", Year: 2028, MissingMW: 20,
				Message: `In 2028, firm capacity is 20 MW short of the 120 MW that the reserve margin calls for.`,
				Causes:  []string{`"Engine" would have to be ordered in a year whose capital_limit has no room for it.`},
			},
		},
	}
	for name, test := range tests {
		c := miningTown()
		test.change(c)
		if diff := cmp.Diff([]expansion.Conflict{test.want}, solveExactly(t, c).Conflicts); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
