package garbage

import (
	"runtime/debug"
	"testing"
)

func TestThePaceReturnsWhenTheLastJobEnds(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	expect := func(want int) {
		t.Helper()
		if got := debug.SetGCPercent(want); got != want {
			t.Errorf("GOGC is %d, want %d", got, want)
		}
	}
	var p pacer
	first, second := p.hurry(), p.hurry()
	first()
	expect(leastGrowth)
	second()
	expect(100)

	early := p.hurry()
	p.setUsual(usualGrowth)
	expect(leastGrowth)
	early()
	expect(usualGrowth)
}
