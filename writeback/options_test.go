package writeback

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/commtag/commtag/connector"
)

func TestOptionsValidate(t *testing.T) {
	sel := connector.Selection{Labels: []string{"A", "B"}, Key: "id", Keys: map[string]string{"B": "code"}}
	for _, opt := range []Options{{}, {Bridge: "community", OmitBridge: true}, {MaxChanged: new(0.0), MaxLargest: new(1.0)}} {
		if err := opt.Validate(sel); err != nil {
			t.Errorf("%+v: %v", opt, err)
		}
	}
	for want, opt := range map[string]Options{
		`"id" is the nodes' key`:   {Community: "id"},
		`"code" is the nodes' key`: {BridgeTo: "code"},
		`the name "bridge"`:        {BridgeTo: "bridge"},
		"backslash":                {Bridge: `a\b`},
		"max_changed is 30":        {MaxChanged: new(30.0)},
		"max_largest is NaN":       {MaxLargest: new(math.NaN())},
		"contradict":               {Wait: true, NoLock: true},
		"the lease is -1s":         {Lease: -time.Second},
	} {
		if err := opt.Validate(sel); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
