package report

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/graph/generate"
	"github.com/commtag/commtag/internal/collect/lists"
)

// chain returns a path of n nodes, cut into communities of a size, whose first nodes are bridges.
func chain(t *testing.T, n, size int, name func(v int) string) Input {
	t.Helper()
	var b graph.Builder
	for v := range n {
		b.AddEdge(b.Node(graph.ParseKey(name(v))), max(0, v-1))
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	tags := graph.Tags{Community: make([]int64, n), Bridge: make([]bool, n), BridgeTo: make([][]int64, n)}
	for handle := range n {
		v, id := b.Index(handle), int64(handle/size)
		if tags.Community[v] = id; id > 0 && handle%size == 0 {
			tags.Bridge[v], tags.BridgeTo[v] = true, []int64{id - 1}
		}
	}
	return Input{Title: "chain", Graph: g, Tags: tags}
}

func mustCensus(t *testing.T, in Input) *census {
	t.Helper()
	c, err := takeCensus(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func numbered(v int) string { return fmt.Sprint(v) }

func written(t *testing.T, write func(context.Context, io.Writer, Input) error, in Input) string {
	t.Helper()
	var b bytes.Buffer
	if err := write(t.Context(), &b, in); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// texts returns the character data of a document, which must be well-formed XML.
func texts(t *testing.T, document string) (all []string) {
	t.Helper()
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			all = append(all, string(text))
		}
	}
}

func TestSmallestGraphs(t *testing.T) {
	for n := range 4 {
		for _, size := range []int{1, 3} {
			in := chain(t, n, size, numbered)
			picture, page := written(t, WriteSVG, in), written(t, WriteHTML, in)
			texts(t, picture)
			if got := strings.Count(picture, "data-node="); got != n || !strings.Contains(page, picture) {
				t.Errorf("%d nodes: %d are drawn, or the page has another drawing", n, got)
			}
			markup, _, _ := strings.Cut(page, "<template")
			for _, fault := range []string{"NaN", "Inf", "ZgotmplZ"} {
				if strings.Contains(markup, fault) {
					t.Errorf("%d nodes: the page holds %s", n, fault)
				}
			}
		}
	}
}

func TestNamesStayTextInThePicture(t *testing.T) {
	names := []string{`</title><script>x</script>`, `a&b "c" ]]>`, "bell\a\xff\uFFFF", "Zoë"}
	got := texts(t, written(t, WriteSVG, chain(t, len(names), 2, func(v int) string { return names[v] })))
	for _, want := range []string{names[0], names[1], `bell\a\xff\uffff`, "Zoë"} {
		if !slices.Contains(got, want) {
			t.Errorf("no text is %q in %q", want, got)
		}
	}
}

func TestLayoutIsRepeatableAndKeepsThingsApart(t *testing.T) {
	g, tags, err := generate.LFR(t.Context(), generate.LFROptions{Nodes: 600, Degree: 8, MaxDegree: 20, MinSize: 10, MaxSize: 150, Mu: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	in := Input{Graph: g, Tags: tags}
	if first, second := written(t, WriteHTML, in), written(t, WriteHTML, in); first != second {
		t.Error("two reports differ")
	}
	c := mustCensus(t, in)
	d, _ := draw(t.Context(), c, c.root)
	groups := d.Groups
	if len(groups[0].Dots) <= 100 {
		t.Fatal("no community is large enough to be spread evenly")
	}
	for i, a := range groups {
		for _, b := range groups[:i] {
			if r2.Norm(r2.Sub(a.Disc.Vec, b.Disc.Vec)) < a.Disc.R+b.Disc.R {
				t.Errorf("communities %d and %d overlap", a.Chip.ID, b.Chip.ID)
			}
		}
		for k, d := range a.Dots {
			if r2.Norm(r2.Sub(d.Vec, a.Disc.Vec))+d.R > a.Disc.R {
				t.Errorf("node %d is outside its disc", d.Node)
			}
			for _, e := range a.Dots[:k] {
				if r2.Norm(r2.Sub(d.Vec, e.Vec)) < d.R+e.R {
					t.Errorf("nodes %d and %d overlap", d.Node, e.Node)
				}
			}
		}
	}
}

func TestALargeGraphGivesASmallPageThatSaysWhatItLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// These names pack no better than a million short ones.
	in := chain(t, 60_000, 100, func(int) string {
		return fmt.Sprintf("%x", []uint64{
			random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64(),
		})
	})
	in.Warnings = []string{strings.Repeat("x", 2_000_000)} // as much as long names take in a drawing
	page := written(t, WriteHTML, in)
	if len(page) > 5_000_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	for _, want := range []string{
		"All 60,000 nodes", "The 300 largest of 600 communities",
		"The 300 highest of 599 bridge nodes", "of the 60,000 nodes; the node table", "It has the neighbours and ties of",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page does not say %q", want)
		}
	}
}

func TestTables(t *testing.T) {
	in := chain(t, 7, 4, numbered)
	in.Tags.BridgeScore = make([]float64, 7)
	c := mustCensus(t, in)
	row := c.communityRows()[0]
	if got, want := fmt.Sprint(row.Size, row.Members, row.Inside, row.Links[0].ID), "4 [{1 1} {2 2} {0 0} {3 3}]85.7%1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if rows := c.bridgeRows(); len(rows) != 1 || rows[0].Member.Name != "4" || rows[0].Own.ID != 1 || rows[0].Others[0].ID != 0 {
		t.Errorf("bridges: %+v", rows)
	}
	if got, want := c.sizeBars(), []bar{{"3", 1, 3, 100, 75}, {"4", 1, 4, 100, 100}}; !slices.Equal(got, want) {
		t.Errorf("sizes: got %v, want %v", got, want)
	}
	if bars := mustCensus(t, chain(t, 1001, 1000, numbered)).sizeBars(); len(bars) != 10 || bars[9].Label != "512–1,000" {
		t.Errorf("sizes: %v", bars)
	}
}

func TestBridgesAreSortedByScore(t *testing.T) {
	in := chain(t, 8, 2, numbered)
	in.Tags.BridgeScore = []float64{0, 0, 1.5, 0, 0.5, 9, 3, 0}
	got := lists.Map(mustCensus(t, in).bridgeRows(), func(r nodeRow) string { return r.Member.Name + ":" + r.Score })
	if want := []string{"6:3", "2:1.5", "4:0.5"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMissingScoresAreComputed(t *testing.T) {
	for _, stored := range [][]float64{nil, {0, 0, 0, 0}, {0, 0, math.NaN(), 0}} {
		in := chain(t, 4, 2, numbered)
		in.Tags.BridgeScore = stored
		c := mustCensus(t, in)
		if err := c.score(t.Context()); err != nil {
			t.Fatal(err)
		}
		if want := []float64{1, 0.5, 0.5, 1}; !slices.Equal(c.Tags.InnerShare, want) || math.IsNaN(c.Tags.BridgeScore[2]) {
			t.Errorf("from %v: got %v and %v", stored, c.Tags.BridgeScore, c.Tags.InnerShare)
		}
	}
}

func TestThePictureNamesCommunitiesByKeywordsAndNeverByABareNumber(t *testing.T) {
	in := chain(t, 3000, 1000, numbered)
	in.Keywords = map[int64][]string{0: {"a<b", "gene"}}
	got := texts(t, written(t, WriteSVG, in))
	for _, want := range []string{"#0 a<b, gene", "#1 around node 1001"} {
		if !slices.Contains(got, want) {
			t.Errorf("no text is %q", want)
		}
	}
}

func TestExplanationsHeedTheShareAndTheGroups(t *testing.T) {
	in := chain(t, 3, 1, numbered)
	in.Tags.Community, in.Tags.InnerShare = []int64{0, 0, 1}, make([]float64, 3)
	reason := func() string {
		e, err := mustCensus(t, in).explain(1)
		if err != nil {
			t.Fatal(err)
		}
		return e.Reason
	}
	in.ShareParams = map[string]string{"share": "0.9"}
	if got := reason(); !strings.Contains(got, "needs 90%") {
		t.Errorf("with a share of 0.9: %s", got)
	}
	in.Groups = []string{"a", "a", "b"}
	if got := reason(); !strings.Contains(got, "none of its edges leads to another") {
		t.Errorf("with groups: %s", got)
	}
}
