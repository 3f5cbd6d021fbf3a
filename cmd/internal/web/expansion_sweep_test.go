package web

import (
	"net/url"
	"testing"
)

// Cove's 100 MW meet the peak of 2031 up to a factor of 100/120, and above that a
// turbine must be ordered in 2030.
func TestAnExpansionCaseIsSwept(t *testing.T) {
	s := newSite(t)
	s.solvedExpansion(cove())
	const form = "/case/sweep?name=cove"
	s.get(form).says("Load forecast", "Coal price")
	s.post(form, url.Values{"range": {"forecast*=0.8..0.9 points 2"}}).
		says("Between × 0.833 and × 0.834: Order 1 × Turbine in 2030.", "Present value").omits("Chance of building")
	s.post(form, url.Values{"swing": {"10"}}).says("Capital cost (Turbine)", "infeasible at one end of Load forecast")
}
