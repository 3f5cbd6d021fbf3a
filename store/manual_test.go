package store_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func readManual(t *testing.T) string {
	t.Helper()
	manual, err := os.ReadFile("../docs/database.md")
	check(t, err)
	return string(manual)
}

func TestManualQueries(t *testing.T) {
	s := openCopy(t, fixturePath)
	db := connect(t, s.Path())
	addHiddenVariant(t, s)
	addExpansionPlan(t, s)
	var got [][]string
	for _, example := range regexp.MustCompile("(?s)```sql(.*?)```").FindAllStringSubmatch(readManual(t), -1) {
		got = append(got, query(t, db, example[1]))
	}
	day := sampleTime.UTC().Format(time.DateOnly)
	same(t, "answers", got, [][]string{
		{"1|optimal|1.925e+07|", "2|optimal|1.965e+07|400000"},
		{"Harbour|Peak|50|0.25", "four-levels|Only|1.5|0.75"},
		{"Turbine|7.5"},
		{"coal|800", "gas|40", "water|10"},
		{day + "|1|a note|1.925e+07", day + "|2|a note|1.965e+07"},
		{"Dear gas|Harbour|1|plants[fuel=gas].fuel_price=6|400000"},
		{"2030|Wind|50"},
		{"2030|125"},
	})
	same(t, "run_summary", query(t, db, "SELECT case_name, archived, is_newest_version, round(fleet_cost, 2), round(new_plant_cost, 2) FROM run_summary WHERE base_version IS NULL ORDER BY run_id"),
		[]string{"Harbour|0|0|1.8e+07|1.25e+06", "Harbour|0|1|1.84e+07|1.25e+06", "No building|1|1||", "four-levels|0|1|1.5|5.25"})
}

// addHiddenVariant adds a solved variant, archived so that it is no current plan.
func addHiddenVariant(t *testing.T, s *store.Store) {
	t.Helper()
	run, err := s.Run(t.Context(), 2)
	check(t, err)
	recipe := store.Recipe{Base: plan.Version{Case: "Harbour", Number: 1}, Edits: []string{"plants[fuel=gas].fuel_price=6"}}
	run.Input, _, err = s.SaveVariant(t.Context(), fixtureCases()[1].input, plan.Version{Case: "Dear gas"}, recipe)
	check(t, err)
	saveRun(t, s, run)
	check(t, s.SetArchived(t.Context(), "Dear gas", true))
}

func TestManualCoversTheSchema(t *testing.T) {
	manual, db := readManual(t), connect(t, open(t, newPath(t)).Path())
	for _, table := range query(t, db, "SELECT name FROM sqlite_schema WHERE type = 'table'") {
		if !strings.Contains(manual, "`"+table+"`") {
			t.Errorf("the manual does not mention the table %s", table)
		}
	}
	for _, view := range query(t, db, "SELECT name FROM sqlite_schema WHERE type = 'view'") {
		names := query(t, db, "SELECT name FROM pragma_table_info('"+view+"')")
		owner, _, _ := strings.Cut(view, "_")
		same(t, "first columns of "+view, names[:3], []string{owner + "_id", "case_name", "version"})
		if row := "(?m)^\\| `" + view + "` .*\\| `" + strings.Join(names[3:], "`, `") + "` \\|"; !regexp.MustCompile(row).MatchString(manual) {
			t.Errorf("the manual does not list the columns of %s, which are %q", view, names)
		}
	}
}
