package report

import (
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/graph"
)

func viewsOf(t *testing.T, in Input) map[int]view {
	t.Helper()
	first, packed, err := mustCensus(t, in).drawViews(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	z, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(string(packed))))
	if err != nil {
		t.Fatal(err)
	}
	views := map[int]view{}
	for lines := json.NewDecoder(z); lines.More(); {
		var v view
		if err := lines.Decode(&v); err != nil {
			t.Fatal(err)
		}
		v.SVG = cmp.Or(v.SVG, first)
		texts(t, string(v.SVG))
		views[v.Key] = v
	}
	return views
}

// checkView returns the titles of the discs that lead no further. It fails unless
// every view has all the nodes and the colour of the disc that leads to it.
func checkView(t *testing.T, views map[int]view, key, size int, color string) (ends []string) {
	t.Helper()
	discs := views[key].Discs
	if drawn := strings.Count(string(views[key].SVG), `class="disc"`); drawn != len(discs) || drawn > maxDiscs+1 {
		t.Errorf("view %d has %d discs, and draws %d", key, len(discs), drawn)
	}
	for _, d := range discs {
		size -= d.Size
		if !slices.Contains([]string{"", neutral, d.Color}, color) && d.Color != neutral {
			t.Errorf("%s is %s within a parent that is %s", d.Title, d.Color, color)
		}
		if d.Key > 0 {
			ends = append(ends, checkView(t, views, d.Key, d.Size, d.Color)...)
		} else {
			ends = append(ends, d.Title)
		}
	}
	if size != 0 {
		t.Errorf("view %d leaves out %d nodes", key, size)
	}
	return ends
}

func TestViewsLeadFromTheWholeGraphToEveryCommunity(t *testing.T) {
	in := chain(t, 6000, 4, func(v int) string { return fmt.Sprintf("<n&%d>", v) })
	views := viewsOf(t, in)
	checkView(t, views, 0, 6000, "")
	drawn := 0
	for _, v := range views {
		for _, d := range v.Discs {
			if d.ID != "" {
				drawn++
			}
		}
	}
	if drawn != 1500 {
		t.Errorf("%d of the 1,500 communities are drawn", drawn)
	}
	if picture := written(t, WriteSVG, in); !slices.ContainsFunc(texts(t, picture), func(s string) bool { return strings.HasPrefix(s, "<n&") }) {
		t.Error("no disc bears a member's name")
	}
}

func TestViewsUseTheLevelsOfTheResult(t *testing.T) {
	in := chain(t, 5000, 100, numbered)
	fine, coarse := make([]int64, 5000), make([]int64, 5000)
	for v := range fine {
		fine[v], coarse[v] = 1000+int64(v/50), 500+int64(v/500)
	}
	in.Tags.Levels = [][]int64{fine, in.Tags.Community, coarse}
	views := viewsOf(t, in)
	ends := checkView(t, views, 0, 5000, "")
	if len(views) != 1+10+50 || len(ends) != 100 || ends[0] != "Community 1000" || !strings.Contains(string(views[0].SVG), "Community 509: 500 nodes") {
		t.Errorf("%d views end at %q", len(views), ends)
	}
}

func TestUnconnectedCommunitiesAreBundled(t *testing.T) {
	var b graph.Builder
	tags := graph.Tags{Bridge: make([]bool, 5000)}
	for v := range int64(5000) {
		b.Node(graph.IntKey(v))
		tags.Community = append(tags.Community, v)
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if ends := checkView(t, viewsOf(t, Input{Graph: g, Tags: tags}), 0, 5000, ""); ends[len(ends)-1] != "4,850 smaller communities" {
		t.Errorf("the views end at %q", ends)
	}
}

func TestColourFollowsTheParentAmongDrawnNodes(t *testing.T) {
	in := chain(t, 40, 10, numbered)
	in.Tags.Levels = [][]int64{in.Tags.Community, slices.Concat(slices.Repeat([]int64{4}, 20), slices.Repeat([]int64{5}, 20))}
	c := mustCensus(t, in)
	d, _ := draw(t.Context(), c, c.root)
	if color := func(i int) string { return d.Groups[i].Chip.Color }; color(0) != color(1) || color(2) != color(3) || color(0) == color(2) {
		t.Errorf("the colours are %s %s %s %s", color(0), color(1), color(2), color(3))
	}
}

func TestSmallComponentsDoNotKeepTheDrawingAtACoarseLevel(t *testing.T) {
	var fine, coarse []int64
	for v := range int64(6000) {
		if v < 4000 {
			fine, coarse = append(fine, v/400), append(coarse, 10)
		} else {
			fine, coarse = append(fine, v/2), append(coarse, v/2)
		}
	}
	if level := openingLevel(graph.Tags{Community: fine, Levels: [][]int64{fine, coarse}}); level != 0 {
		t.Errorf("it opens on level %d, where one disc has two thirds of the nodes", level)
	}
}

func TestTheReportsOwnLevelsGetKeywords(t *testing.T) {
	in := chain(t, 5000, 10, numbered)
	topics := make([]any, 5000)
	for v := range topics {
		topics[v] = fmt.Sprint("topic", v/500)
	}
	in.Described = map[string][]any{"topic:category": topics}
	if d := viewsOf(t, in)[0].Discs[0]; d.ID != "" || !strings.HasPrefix(d.About, "topic") {
		t.Errorf("the first disc is %+v", d)
	}
}
