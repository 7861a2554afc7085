package match_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/algo/match"
	"github.com/commtag/commtag/graph"
)

// nested turns "0011 | *0000" into two levels, of which the second is Community.
// Text without a star is a flat result.
func nested(s string) (t graph.Tags) {
	if !strings.Contains(s, "*") {
		return graph.Tags{Community: spell(s)}
	}
	for level := range strings.SplitSeq(s, "|") {
		t.Levels = append(t.Levels, spell(strings.ReplaceAll(level, "*", "")))
		if strings.Contains(level, "*") {
			t.Community = t.Levels[len(t.Levels)-1]
		}
	}
	return t
}

func mustMatchLevels(t testing.TB, tags, previous graph.Tags, nextID int64) match.Match {
	t.Helper()
	m, err := match.Hierarchy(tags, previous, nextID)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestHierarchy(t *testing.T) {
	for _, c := range []struct {
		name, previous, present, want string
		wantNext                      int64
	}{
		{"first run", "", "00 11 22 | *55 55 00 | 00 00 00", "33 44 11 | *00 00 11 | 22 22 22", 5},
		{"levels are added", "77 77 33", "00 11 22 | *00 00 11", "88 99 33 | *77 77 33", 10},
		{"levels are dropped", "55 66 11 | *00 00 11", "00 00 11", "00 00 11", 7},
		{"a finer level appears", "*00 00 11 | 44 44 44", "00 11 22 | *00 00 11 | 00 00 00", "55 66 11 | *00 00 11 | 44 44 44", 7},
		{"a level between goes", "*0 1 2 3 | 4 4 2 3 | 5 5 5 3", "*0 1 2 3 | 0 0 0 1", "*0 1 2 3 | 5 5 5 3", 6},
		{"community keeps a shared id from its parent", "*00 11 22 | 33 33 22", "*00 11 22 | 00 11 11", "*00 11 22 | 00 33 33", 4},
		{"community keeps a shared id from its child", "*0000 0", "0000 1 | *0000 0", "1111 2 | *0000 0", 3},
		{"two levels become the same", "22 33 | *00 00", "00 00 | *00 00", "00 00 | *00 00", 4},
		{"a merged community lives on below", "*000 11", "000 11 | *000 00", "000 11 | *222 22", 3},
		{"a divided community lives on above", "000 00 11", "*000 11 22 | 000 00 11", "*222 33 11 | 000 00 11", 4},
		{"a parent whose other child has vanished", "222 11 | *000 11", "000 11", "222 11", 3},
		{"a part that splits off has its id already", "222 33 | *000 00", "000 11", "222 33", 4},
		{"a part that splits off leaves the parent its id", "*00000 11 | 22222 22", "*00011 22 | 00000 00", "*00033 11 | 22222 22", 4},
		{"new nodes do not count", "2..... 33 | *0..... 00", "000000 11 | *000000 00", "222222 33 | *000000 00", 4},
		{"a small share inherits nothing", "*000000 | 111111", "011111 | *000000", "211111 | *000000", 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := mustMatchLevels(t, nested(c.present), nested(c.previous), 0)
			if want := nested(c.want); !reflect.DeepEqual(got.Tags, want) || got.NextID != c.wantNext {
				t.Errorf("got  %v, next %d\nwant %v, next %d", got.Tags, got.NextID, want, c.wantNext)
			}
		})
	}
}

// Runs without levels leave such lists in Neo4j: only the nodes that have not moved keep theirs.
func TestIncompleteLevelsYieldToCommunity(t *testing.T) {
	previous := graph.Tags{Community: spell("00 1"), Levels: [][]int64{spell("22 ."), spell("00 .")}}
	if got := mustMatchLevels(t, nested("00 1"), previous, 0); !slices.Equal(got.Tags.Community, previous.Community) {
		t.Errorf("got %v", got.Tags.Community)
	}
}

func TestHierarchyRefusesInconsistentLevels(t *testing.T) {
	for want, pair := range map[string][2]graph.Tags{
		"do not nest":      {nested("*001 | 011")},
		"node 2 has no":    {nested("*001 | 00.")},
		"Levels[1] has 2":  {nested("*001 | 00")},
		"covers 2 nodes":   {nested("001"), nested("*001 | 00")},
		"not one of their": {{Community: spell("01"), Levels: [][]int64{spell("00")}}},
	} {
		if _, err := match.Hierarchy(pair[0], pair[1], 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// randomLevels returns up to four levels, or none, by cutting the nodes' codes short.
func randomLevels(r *rand.Rand, codes []int64) (t graph.Tags) {
	for shift := r.IntN(2); shift < 6 && len(t.Levels) < 4; shift += 1 + r.IntN(3) {
		level := make([]int64, len(codes))
		for v, code := range codes {
			level[v] = code >> shift
		}
		t.Levels = append(t.Levels, level)
	}
	if t.Community = t.Levels[r.IntN(len(t.Levels))]; r.IntN(5) == 0 {
		t.Levels = nil
	}
	return t
}

func TestHierarchyOverManyRounds(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		codes := make([]int64, 1+r.IntN(60))
		var last match.Match
		for round := range 15 {
			for range 1 + len(codes)/4 {
				codes[r.IntN(len(codes))] = r.Int64N(64)
			}
			tags := randomLevels(r, codes)
			m := mustMatchLevels(t, tags, last.Tags, last.NextID)
			if fault := faultInHierarchy(t, m, tags, last); fault != "" {
				t.Fatalf("seed %d, round %d: %s\nprevious %v\npresent  %v\n%+v", seed, round, fault, last, tags, m)
			}
			last = m
		}
	}
}

// membersOf returns the nodes that have an id.
func membersOf(level []int64, id int64) (nodes []int) {
	for v := range level {
		if level[v] == id {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

func faultInHierarchy(t *testing.T, m match.Match, tags graph.Tags, last match.Match) string {
	all := func(t graph.Tags) [][]int64 { return append([][]int64{t.Community}, t.Levels...) }
	setOf, idOf := map[int64]string{}, map[string]int64{}
	for i, level := range all(m.Tags) {
		for v, id := range level {
			nodes, given := membersOf(level, id), all(tags)[i]
			set := fmt.Sprint(nodes)
			if !slices.Equal(nodes, membersOf(given, given[v])) {
				return "the tags are not a renumbering"
			}
			if other, ok := idOf[set]; ok && other != id || setOf[id] != "" && setOf[id] != set {
				return fmt.Sprint("ids and communities are not one to one at ", id)
			}
			setOf[id], idOf[set] = set, id
			if id >= m.NextID || id < last.NextID && !slices.Contains(slices.Concat(all(last.Tags)...), id) {
				return fmt.Sprint("a retired or future id is in use: ", id)
			}
		}
	}
	for _, level := range all(last.Tags) {
		for _, id := range level {
			if now, ok := idOf[fmt.Sprint(membersOf(level, id))]; ok && now != id {
				return fmt.Sprint("the members of ", id, " are now ", now)
			}
		}
	}
	if again := mustMatchLevels(t, tags, m.Tags, m.NextID); !reflect.DeepEqual(again.Tags, m.Tags) || again.NextID != m.NextID {
		return "a second match changes something"
	}
	return ""
}
