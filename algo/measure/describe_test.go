package measure_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
)

// weightedPath returns the path a, b, c ... with the given weights. A weight of 0 is a gap.
func weightedPath(weights ...float64) *graph.Graph {
	var b graph.Builder
	node := func(v int) int { return b.Node(graph.ParseKey(string(rune('a' + v)))) }
	for v, weight := range weights {
		if err := b.AddWeightedEdge(node(v), node(v+1), weight); err != nil {
			log.Fatal(err)
		}
	}
	g, err := b.Build(context.Background(), graph.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func levels(all ...[]int64) graph.Tags { return graph.Tags{Community: all[0], Levels: all} }

func TestDescribe(t *testing.T) {
	const none = graph.NoCommunity
	g := weightedPath(3, 2, 4, 2, 0)
	tags := levels([]int64{5, 5, 1, 1, 2, 3}, []int64{5, 5, 7, 7, 7, 3}, []int64{8, 8, 8, 8, 8, 3})
	got, err := measure.Describe(t.Context(), g, tags, measure.DescribeOptions{Top: 2})
	if err != nil {
		t.Fatal(err)
	}
	sums := measure.Fingerprints(tags, g.Key)
	want := []measure.Community{
		{ID: 1, Main: true, Parent: 7, Size: 2, InnerShare: 8.0 / 12, Top: []int{2, 3}, Fingerprint: sums[1], Links: []measure.Link{{To: 2, Weight: 2}, {To: 5, Weight: 2}}},
		{ID: 2, Main: true, Parent: 7, Size: 1, InnerShare: 0, Top: []int{4}, Fingerprint: sums[2], Links: []measure.Link{{To: 1, Weight: 2}}},
		{ID: 3, CoarsestLevel: 2, Main: true, Parent: none, Size: 1, InnerShare: 0, Top: []int{5}, Fingerprint: sums[3], Links: nil},
		{ID: 5, CoarsestLevel: 1, Main: true, Parent: 8, Size: 2, InnerShare: 6.0 / 8, Top: []int{0, 1}, Fingerprint: sums[5], Links: []measure.Link{{To: 1, Weight: 2}}},
		{ID: 7, Level: 1, CoarsestLevel: 1, Parent: 8, Size: 3, InnerShare: 12.0 / 14, Top: []int{3, 2}, Fingerprint: measure.AddMember(sums[1], g.Key(4)), Links: []measure.Link{{To: 5, Weight: 2}}},
		{ID: 8, Level: 2, CoarsestLevel: 2, Parent: none, Size: 5, InnerShare: 1, Top: []int{2, 3}, Fingerprint: (sums[5] + sums[7]) % (1 << 53), Links: nil},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	got, err = measure.Describe(t.Context(), g, tags, measure.DescribeOptions{Links: 1, MinSize: 2})
	if err != nil || len(got) != 4 || !reflect.DeepEqual(got[0].Links, []measure.Link{{To: 5, Weight: 2}}) {
		t.Errorf("without the single nodes: got %v, %v", got, err)
	}
	got, err = measure.Describe(t.Context(), g, graph.Tags{Community: []int64{none, none, 1, 1, 2, none}}, measure.DescribeOptions{Partial: true})
	if err != nil || len(got) != 2 || !reflect.DeepEqual(got[0].Links, []measure.Link{{To: 2, Weight: 2}}) {
		t.Errorf("with nodes in no community: got %v, %v", got, err)
	}
}

func TestDescribeWithHugeWeights(t *testing.T) {
	g := weightedPath(math.MaxFloat64, math.MaxFloat64)
	got, err := measure.Describe(t.Context(), g, graph.Tags{Community: []int64{0, 0, 1}}, measure.DescribeOptions{})
	if err != nil || math.Abs(got[0].InnerShare-2.0/3) > 1e-12 || got[0].Links[0].Weight != math.MaxFloat64 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDescribeRefusesInconsistentTags(t *testing.T) {
	for want, tags := range map[string]graph.Tags{
		"Community has 0":        {},
		"\"b\" has no community": {Community: []int64{0, graph.NoCommunity, 0}},
		"two parents":            levels([]int64{0, 0, 1}, []int64{2, 3, 3}),
		"different communities":  levels([]int64{0, 1, 2}, []int64{0, 0, 2}),
	} {
		if _, err := measure.Describe(t.Context(), weightedPath(1, 1), tags, measure.DescribeOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// Stored fingerprints must stay valid. The digits are those of the SHA-256 of "abc" in FIPS 180.
func TestFingerprintsNeverChange(t *testing.T) {
	if got := measure.AddMember(0, graph.ParseKey("abc")); got != 0xba7816bf8f01cfea%(1<<53) {
		t.Errorf("got %x", got)
	}
}

func ExampleDescribe() {
	g := weightedPath(3, 3, 1, 2) // a, b, c, d, e
	communities, err := measure.Describe(context.Background(), g, graph.Tags{Community: []int64{0, 0, 0, 1, 1}}, measure.DescribeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range communities {
		fmt.Printf("%d: %d nodes round %s, %.0f%% inside\n", c.ID, c.Size, g.Key(c.Top[0]), 100*c.InnerShare)
	}
	// Output:
	// 0: 3 nodes round b, 92% inside
	// 1: 2 nodes round d, 80% inside
}
