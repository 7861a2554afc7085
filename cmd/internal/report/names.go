package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo/measure"
	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/collect/lists"
)

// findKeywords gives the result's communities the keywords that the other outputs have, and finds those of the rest.
func (c *census) findKeywords(ctx context.Context, all []community, tags graph.Tags) (err error) {
	var found map[int64][]string
	if c.Described != nil && slices.ContainsFunc(all, func(m community) bool { return !m.listed }) {
		if found, err = measure.Keywords(ctx, tags, c.Described, nil); err != nil {
			return err
		}
	}
	for i := range all {
		m := &all[i]
		m.keywords = found[m.ID]
		if m.listed {
			m.keywords = c.Keywords[m.ID]
		}
	}
	return nil
}

// name returns v's caption or else its key, in at most limit characters.
func (c *census) name(v int32, limit int) string {
	if c.Caption != nil {
		return shown(c.Caption(int(v)), limit)
	}
	return shown(c.Graph.Key(int(v)).String(), limit)
}

// words returns what tells m from the others: its keywords, or else its best-connected members.
func (c *census) words(m *community) (words []string) {
	if m.bundle {
		return []string{display.Number(len(m.children)) + " smaller"}
	}
	if len(m.keywords) > 0 {
		return lists.Map(m.keywords, func(word string) string { return shown(word, cellLength) })
	}
	for _, v := range m.Top {
		name := c.name(int32(v), cellLength)
		if strings.Trim(name, "0123456789") == "" { // A bare number would read as a size.
			name = "node " + name
		}
		words = append(words, name)
	}
	return words
}

// about says in a few words what m holds.
func (c *census) about(m *community) string {
	const few = 3
	switch words := c.words(m); {
	case m.bundle:
		return ""
	case len(m.keywords) > 0:
		return strings.Join(words[:min(len(words), few)], ", ")
	case m.Size == 1:
		return "only " + words[0]
	default:
		return "around " + words[0]
	}
}

// title says what a disc stands for.
func (m *community) title() string {
	switch {
	case m.bundle:
		return display.Count(len(m.children), "smaller community")
	case m.listed:
		return fmt.Sprint("Community ", m.ID)
	case m.main != nil:
		return fmt.Sprint("A part of community ", m.main.ID)
	}
	return "A group of communities"
}

// shown spells out the characters that XML cannot hold, and shortens s to limit characters.
func shown(s string, limit int) string {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '@' }) {
		s = nonCharacters.Replace(display.Line(s))
	}
	return display.Shorten(s, limit)
}

var nonCharacters = strings.NewReplacer("\uFFFE", `\ufffe`, "\uFFFF", `\uffff`)
