package formats_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
)

func abc(t *testing.T) *graph.Graph {
	t.Helper()
	g, _, err := formats.ReadGraph(t.Context(), strings.NewReader("a b\nb c\n"), formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestLevelsSurviveTheNodeTable(t *testing.T) {
	g, none := abc(t), graph.NoCommunity
	for _, levels := range [][][]int64{{{0, 1, 1}}, {{3, 4, 5}, {0, 0, 5}, {9, 9, 9}}, {{1, none, 2}, {7, none, 7}}} {
		for _, format := range []string{"csv", "tsv"} {
			tags := graph.Tags{Community: levels[len(levels)/2], Levels: levels, BridgeTo: [][]int64{{20, 21}, nil, nil}}
			var text bytes.Buffer
			if _, err := formats.WriteTable(t.Context(), &text, g, &tags, formats.WriteOptions{Format: format}); err != nil {
				t.Fatal(err)
			}
			got, err := formats.ReadTable(t.Context(), bytes.NewReader(text.Bytes()), g, formats.TableOptions{})
			if err != nil || !reflect.DeepEqual(got.Levels, levels) || !slices.Equal(got.Community, tags.Community) || len(got.Warnings) > 0 {
				t.Errorf("%s was read as %+v, %v", &text, got, err)
			}
		}
	}
}

func TestTheColumnOfLevels(t *testing.T) {
	for _, c := range []struct{ name, rows, want, warning string }{
		{"an unknown node", "a,0,0 5\nb,0,0 5\nc,1,1 5\nz,2,2 8\n", "[[0 0 1] [5 5 5]] 9 [2 8]", "not in the graph"},
		{"as pandas writes a list", `a,0,"[0, 5]"` + "\n" + `b,1,"[1, 5]"` + "\n" + `c,1,"[1, 5]"` + "\n", "[[0 1 1] [5 5 5]] 6 []", ""},
		{"unequal lengths", "a,0,0 5\nb,0,0\nc,1,1 7\n", "[] 8 []", "line 3 lists another"},
		{"an edited community", "a,1,0 5\nb,0,0 5\nc,1,1 5\n", "[] 6 []", "none of them"},
		{"something else", "a,0,chess\nb,0,go\nc,1,\n", "[] 2 []", "not a list of integers"},
	} {
		got, err := formats.ReadTable(t.Context(), strings.NewReader("node,community,communities\n"+c.rows), abc(t), formats.TableOptions{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		warnings := strings.Join(got.Warnings, "\n")
		if fmt.Sprint(got.Levels, got.NextID, got.UnknownIn) != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %+v, want %s and the warning %q", c.name, got, c.want, c.warning)
		}
	}
}

func TestOneValueIsNeverAList(t *testing.T) {
	got, err := formats.ReadTable(t.Context(), strings.NewReader("node,community,bridgeTo\na,1 2,7\nb,1,\nb,1,\nc,,\n"), abc(t), formats.TableOptions{OneValue: true})
	if err != nil || !slices.Equal(got.Labels, []string{"1", "1 2"}) || !slices.Equal(got.Community, []int64{1, 0, graph.NoCommunity}) || got.Overlapping {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestTheCommunityTableKeepsNamesAsText(t *testing.T) {
	var text strings.Builder
	warnings, err := formats.WriteCommunityTable(t.Context(), &text, []formats.CommunityRow{
		{Community: 4, Parent: 9, Size: 2, InnerShare: 2. / 3, Top: []string{"=1+1", `Ann "A", Jr`}, Fingerprint: 1<<53 - 1, Change: "same", Main: true},
		{Community: 9, Level: 1, Parent: graph.NoCommunity, Size: 3, InnerShare: 1, Top: []string{"x"}, Change: "new", CoarsestLevel: 2},
	}, formats.WriteOptions{Format: "csv"})
	const want = `community,level,parent,size,inner_share,top,fingerprint,change,coarsest_level,main
4,0,9,2,0.6667,"'=1+1; Ann ""A"", Jr",9007199254740991,same,0,true
9,1,,3,1.0000,x,0,new,2,false
`
	if text.String() != want || len(warnings) != 1 || err != nil {
		t.Errorf("got %s with %q, %v", &text, warnings, err)
	}
}
