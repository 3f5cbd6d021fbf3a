package web

import (
	"net/http"
	"strings"
	"testing"
)

func TestWhatIsMissingAdvisesNoCommand(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	for address, want := range map[string]string{
		"/runs/9": "There is no run 9.", "/sweeps/9": "9.", "/case?name=elsewhere": `named "elsewhere".`, "/case?name=harbor": `did you mean "harbour"?`,
	} {
		s.get(address).is(http.StatusNotFound).says(want).omits("`")
	}
}

func TestEveryRemedyNamesASettingOfTheForm(t *testing.T) {
	form, err := files.ReadFile("templates/demand.html")
	if err != nil {
		t.Fatal(err)
	}
	shared, err := files.ReadFile("templates/shared/encoding.html")
	if err != nil {
		t.Fatal(err)
	}
	for control, label := range settingLabels {
		if !strings.Contains(string(form)+string(shared), strings.Trim(label, "“”")) {
			t.Errorf("the form has no setting %s for %s", label, control)
		}
	}
}
