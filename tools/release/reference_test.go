package main

import (
	"strings"
	"testing"
)

// The next release is recorded from the manual, so a change of its layout must not hide a promise.
func TestTheReferenceYieldsEveryReleasedSettingAndRoute(t *testing.T) {
	manual, err := readReference("../..")
	if err != nil {
		t.Fatal(err)
	}
	documented := documentedSettings(manual)
	for _, route := range documentedRoutes(manual) {
		documented.addf("route %s", route)
	}
	eachRelease(t, func(t *testing.T, dir string) {
		released := readFacts(t, dir, "settings.txt")
		for _, route := range readFacts(t, dir, "output.txt").named("route") {
			released.addf("route %s", route)
		}
		if lost := released.lostIn(documented); len(lost) > 0 {
			t.Errorf("the reference does not yield:\n%s", strings.Join(lost, "\n"))
		}
	})
}
