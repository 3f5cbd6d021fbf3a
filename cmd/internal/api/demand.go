package api

import (
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// Demand is the result of the demand command.
type Demand struct {
	*demand.History
	Bands      []demandBand       `json:"bands"`
	Scenarios  []demandScenario   `json:"scenarios"`
	Fits       []demand.Fit       `json:"fits"`
	Weathers   []demand.Weather   `json:"weathers,omitempty"`
	Profiles   []demand.Scaling   `json:"profiles,omitzero"`
	Dependents []importer.Problem `json:"dependents"`
	Problems   []importer.Problem `json:"problems"`
	File       string             `json:"file,omitempty"`
}

type demandBand struct {
	Band  string  `json:"band"`
	Hours float64 `json:"hours"`
}

type demandScenario struct {
	Name        string    `json:"scenario"`
	Probability float64   `json:"probability"`
	DemandMW    []float64 `json:"demand_mw"`
}

// NewDemand describes what was built. The file is blank if none was written.
func NewDemand(d *workbench.Demand, file string) Demand {
	result := Demand{History: d.History, Dependents: List(d.Dependents), Problems: List(d.Problems), File: file}
	if d.Weathers != nil {
		result.Bands, result.Scenarios, result.Fits = []demandBand{}, []demandScenario{}, []demand.Fit{}
		result.Weathers, result.Profiles = d.Weathers.Years, List(d.Weathers.Profiles)
		return result
	}
	result.Fits = d.Fits
	result.Bands = list.Map(d.Bands, func(b plan.Band) demandBand { return demandBand{b.Name, b.Hours} })
	result.Scenarios = list.Map(d.Scenarios, func(s plan.Scenario) demandScenario { return demandScenario{s.Name, s.Probability, s.DemandMW} })
	return result
}
