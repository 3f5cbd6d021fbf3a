package chart

import (
	"strings"
	"testing"
)

func TestAxesHaveRoundTicksAndAUnit(t *testing.T) {
	for want, axis := range map[string]Axis{
		"Power (MW): 0 1,000 2,000 3,000":         Axis{Title: "Power", Unit: "MW"}.Over(2955),
		"Cost (billion USD): 1.92 1.93 1.94 1.95": Axis{Title: "Cost", Unit: "USD"}.WithoutZero().Over(1.921e9, 1.95e9),
		"Change: -0.2 0.0 0.2 0.4":                Axis{Title: "Change", Unit: ""}.WithoutZero().Over(-0.2, 0.3),
		"One value: 99.0 99.5 100.0 100.5 101.0":  Axis{Title: "One value", Unit: ""}.WithoutZero().Over(100),
		"Nothing: 0.0 0.5 1.0":                    Axis{Title: "Nothing", Unit: ""}.WithoutZero(),
	} {
		s := axis.divide(4)
		got := []string{s.title + ":"}
		for _, tick := range s.ticks {
			got = append(got, tick.text)
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALongNameKeepsItsEnd(t *testing.T) {
	got := shorten("東京湾岸コンバインドサイクル発電所 12号", 120)
	if !strings.HasSuffix(got, "12号") || textWidth(got) > 120 {
		t.Errorf("got %q, %v pixels wide", got, textWidth(got))
	}
}
