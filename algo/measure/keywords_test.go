package measure_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/graph"
)

// inTens returns the tags and the values of communities of ten nodes.
func inTens(communities int, value func(community, member int) any) (tags graph.Tags, values []any) {
	for v := range 10 * communities {
		tags.Community, values = append(tags.Community, int64(v/10)), append(values, value(v/10, v%10))
	}
	return tags, values
}

func keywords(t *testing.T, tags graph.Tags, attributes map[string][]any, earlier map[int64][]string) map[int64][]string {
	t.Helper()
	found, err := measure.Keywords(t.Context(), tags, attributes, earlier)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestKeywordsSetACommunityApart(t *testing.T) {
	tags, titles := inTens(4, func(c, i int) any {
		topic := []string{"Bäume und Wälder", "Netzwerk und Netzwerke", "Bäume und Quanten", "遺伝子 und"}[c]
		return fmt.Sprintf("Über die %s, Teil%d%d", topic, c, i)
	})
	coarse := slices.Clone(tags.Community)
	for v := range 10 {
		coarse[v], coarse[20+v] = 7, 7
	}
	tags.Levels = [][]int64{tags.Community, coarse, slices.Repeat([]int64{8}, 40)}
	want := map[int64][]string{
		0: {"wälder", "bäume"}, 1: {"netzwerke"}, 2: {"quanten", "bäume"}, 3: {"伝子", "遺伝"},
		7: {"bäume", "quanten", "wälder"}, 8: {},
	}
	if got := keywords(t, tags, map[string][]any{"title": titles}, nil); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestKeywordsFromValues(t *testing.T) {
	tags, cities := inTens(3, func(c, _ int) any { return []any{"New York", "São Paulo", nil}[c] })
	_, years := inTens(3, func(c, i int) any { return int64(2000 + c*min(i, 1)) })
	_, skills := inTens(3, func(c, _ int) any { return []any{"email", []string{"Go", "C++", "R"}[c]} })
	for _, c := range []struct {
		attributes map[string][]any
		want       string
	}{
		{map[string][]any{"city": cities}, `[["New York"] ["São Paulo"] []]`},
		{map[string][]any{"city:text": cities}, `[["york" "new"] ["paulo" "são"] []]`},
		{map[string][]any{"year": years}, `[["2000"] ["2001"] ["2002"]]`},
		{map[string][]any{"year": years, "skills": skills}, `[["Go" "year=2000"] ["C++" "year=2001"] ["R" "year=2002"]]`},
	} {
		found := keywords(t, tags, c.attributes, nil)
		if got := fmt.Sprintf("%q", [][]string{found[0], found[1], found[2]}); got != c.want {
			t.Errorf("%v: got %s, want %s", slices.Collect(maps.Keys(c.attributes)), got, c.want)
		}
	}
	if _, err := measure.Keywords(t.Context(), tags, map[string][]any{"city": cities[1:]}, nil); err == nil {
		t.Error("no error for too few values")
	}
}

func TestKeywordsStayUntilOthersAreClearlyBetter(t *testing.T) {
	held := map[string]int{"a": 10, "b": 10, "c": 10, "d": 10, "e": 9, "f": 8, "g": 3}
	tags, values := inTens(3, func(c, i int) any {
		list := []any{"all"}
		for term, holders := range held {
			if c == 0 && i < holders {
				list = append(list, term)
			}
		}
		return list
	})
	for _, c := range []struct{ earlier, want []string }{
		{nil, []string{"a", "b", "c", "d", "e"}},
		{[]string{"f", "d", "c", "b", "a"}, []string{"f", "d", "c", "b", "a"}},
		{[]string{"g", "d", "c", "b", "a"}, []string{"a", "b", "c", "d", "e"}},
	} {
		if got := keywords(t, tags, map[string][]any{"x": values}, map[int64][]string{0: c.earlier})[0]; !slices.Equal(got, c.want) {
			t.Errorf("after %q: got %q, want %q", c.earlier, got, c.want)
		}
	}
}

func TestACommonWordNeedsAClearLead(t *testing.T) {
	tags, titles := inTens(10, func(c, i int) any {
		if i < 2 || c == 0 && i < 7 {
			return fmt.Sprintf("the topic%d", c)
		}
		return fmt.Sprintf("topic%d", c)
	})
	if got := keywords(t, tags, map[string][]any{"title:text": titles}, nil)[0]; !slices.Equal(got, []string{"topic0"}) {
		t.Errorf("got %q", got)
	}
}
