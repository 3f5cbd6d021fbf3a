package api

import (
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// Case is the newest version of a case in a listing, with the result of its newest run.
type Case struct {
	plan.Version
	Model        string        `json:"model"`
	Plants       int           `json:"plants"`
	Bands        int           `json:"bands"`
	Candidates   int           `json:"candidates"`
	Scenarios    int           `json:"scenarios"`
	Currency     string        `json:"currency"`
	Archived     bool          `json:"archived"`
	Run          int64         `json:"run,omitempty"`
	Status       plan.Status   `json:"status,omitempty"`
	ExpectedCost plan.Optional `json:"expected_cost"`
	Gap          plan.Optional `json:"gap"`
}

// NewCase describes a case in a listing.
func NewCase(c store.CaseSummary) Case {
	return Case{c.Version, c.Model(), c.Plants, c.Bands, c.Candidates, c.Scenarios, c.Currency, c.Archived, c.RunID, c.Status, c.ExpectedCost, c.Gap}
}

// Check is what reading a workbook found.
type Check struct {
	File     string             `json:"file"`
	OK       bool               `json:"ok"`
	Case     string             `json:"case,omitempty"`
	Model    string             `json:"model,omitempty"`
	Problems []importer.Problem `json:"problems"`
	Warnings []importer.Problem `json:"warnings"`
	Marked   string             `json:"marked,omitempty"`
}

// Archive says whether a case is now hidden from the listings.
type Archive struct {
	Case     string `json:"case"`
	Archived bool   `json:"archived"`
}
