package web_test

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// These tests try to get the page out of step with what its user takes it to show.

func TestAnAddressSaysWhatItCannotBringBack(t *testing.T) {
	p := openPage(t)
	p.click("side-model")
	p.press(".cm-content", kb.Enter)
	p.await(`location.hash.includes("edit=")`)
	p.reload()
	p.hides(".notice")

	p.text(`localStorage.clear()`) // as in another's browser
	p.reload()
	p.shows(".notice", "made with edits of pullman that are not here")

	p.text(`location.hash = "model=sir&set=cut=0.5&scenarios=distancing"`)
	p.await(`$("#command").innerText.includes("run sir")`)
	p.shows(".notice", "cut=0.5, distancing")
}

func TestAFitSaysWhenItsSettingsHaveChanged(t *testing.T) {
	p := openPage(t, "boarding_school")
	p.text(`location.hash = "view=fit&free=beta"`)
	p.await(`$("#start-fit")?.disabled === false`)
	p.click("start-fit")
	p.press("#slider-beta", kb.ArrowRight)
	p.hides("#outdated-fit")
	p.press("#slider-gamma", kb.ArrowRight)
	p.shows("#outdated-fit", "press Fit again")
	p.click("reset-gamma")
	p.hides("#outdated-fit")
}

func TestRowsChosenFromGivenDataSurviveAReload(t *testing.T) {
	file := write(t.TempDir(), "towns.csv", "day,town,cases\n1,Ash,3\n2,Ash,4\n1,Elm,5\n2,Elm,6\n3,Elm,7\n")
	p := openPage(t, "sir", "--data", file, "--where", "town=Ash")
	p.shows("#span", "2 rows")
	p.choose("where-1", "not Ash")
	p.reload()
	p.shows("#span", "3 rows")

	p.choose("where-1", "")
	p.shows(".data .warning", "“Rows with town: Ash”")
	if said := p.text(`$(".data").innerText`); strings.Contains(said, "--") {
		t.Errorf("the page names a flag: %s", said)
	}
}

func TestAModelSavedUnderAnOpenPageIsToldOf(t *testing.T) {
	const text = "state I = 1\nflow loss: I -> = I\ntime 0 to "
	folder := t.TempDir()
	p := openPage(t, write(folder, "m.epi", text+"5"))
	write(folder, "m.epi", text+"9")
	p.text(`dispatchEvent(new Event("focus"))`)
	p.await(`$(".notice").checkVisibility()`)
	p.shows(".notice", "m.epi has changed")
}

func TestThePageCatchesUpWhenTheServerIsBack(t *testing.T) {
	p := openPage(t)
	p.text(`(window.real = fetch, window.fetch = () => Promise.reject(new TypeError("no connection")))`)
	p.click("side-model")
	p.press(".cm-content", "measure twice = 2 * gamma"+kb.Enter)
	p.shows("#fault", "does not answer")
	p.text(`window.fetch = real`)
	p.click("retry")
	p.hides("#fault")
	if got := p.figure("base", "twice"); !sameCell(got, "0.1614") {
		t.Errorf("twice gamma is %s", got)
	}
}
