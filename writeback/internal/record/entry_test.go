package record

import (
	"math"
	"slices"
	"testing"

	"github.com/commtag/commtag/connector"
)

func TestAJobIsKnownByItsSelection(t *testing.T) {
	same := SelectionDigest(connector.Selection{Labels: []string{"B", "A", "A"}, Key: "id", Weight: "w", Params: map[string]any{}})
	var seen []string
	for i, sel := range []connector.Selection{
		{Labels: []string{"A", "B"}}, {}, {Labels: []string{"A"}, Types: []string{"B"}}, {Where: "x"}, {Query: "x"},
		{Where: "x", Params: map[string]any{"t": 1}}, {Where: "x", Params: map[string]any{"t": "1"}}, {Where: "x", Params: map[string]any{"t": math.NaN()}},
	} {
		digest := SelectionDigest(sel)
		if (digest == same) != (i == 0) || slices.Contains(seen, digest) {
			t.Errorf("%+v has the digest %s", sel, digest)
		}
		seen = append(seen, digest)
	}
}
