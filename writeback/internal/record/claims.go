package record

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/connector"
)

// A Claim says that a property is commtag's on the nodes that have all of the
// labels. Without labels, it is about the nodes that have none.
type Claim struct {
	Labels   []string `json:"labels"`
	Property string   `json:"property"`
	stored   string   // the text in the record, if it came from there
}

// NoLabel is the label expression for a node without labels.
const NoLabel = "!%"

func (c Claim) NamesAny(labels []string) bool {
	return slices.ContainsFunc(c.Labels, func(label string) bool { return slices.Contains(labels, label) })
}

func (c Claim) Equal(d Claim) bool {
	return c.Property == d.Property && slices.Equal(c.Labels, d.Labels)
}

type Claims []Claim

// Without returns the claims that the others do not imply.
func (cs Claims) Without(others Claims) Claims {
	return slices.DeleteFunc(slices.Clone(cs), func(c Claim) bool { return others.Cover(c.Labels, c.Property) })
}

// ClaimsFor returns the claims to all the properties for all the label sets,
// Without those that others imply.
func ClaimsFor(labelSets [][]string, Properties []string) Claims {
	var all Claims
	for _, labels := range slices.SortedStableFunc(slices.Values(labelSets), func(a, b []string) int { return len(a) - len(b) }) {
		for _, property := range Properties {
			if !all.Cover(labels, property) {
				all = append(all, Claim{Labels: append([]string{}, labels...), Property: property})
			}
		}
	}
	return all
}

// Cover reports whether the property is claimed on every node with these labels.
func (cs Claims) Cover(labels []string, property string) bool {
	return slices.ContainsFunc(cs, func(c Claim) bool {
		lacking := func(label string) bool { return !slices.Contains(labels, label) }
		return c.Property == property && (len(c.Labels) == 0) == (len(labels) == 0) && !slices.ContainsFunc(c.Labels, lacking)
	})
}

// Overlap reports whether c implies one of the claims, or one of them implies c.
func (cs Claims) Overlap(c Claim) bool {
	return cs.Cover(c.Labels, c.Property) || slices.ContainsFunc(cs, func(d Claim) bool { return Claims{c}.Cover(d.Labels, d.Property) })
}

func (cs Claims) Properties() []string {
	var names []string
	for _, c := range cs {
		if !slices.Contains(names, c.Property) {
			names = append(names, c.Property)
		}
	}
	return names
}

// Owned returns the Cypher condition that the property is claimed on n.
func (cs Claims) Owned(property string) string {
	var sets [][]string
	for _, c := range cs {
		if c.Property == property {
			sets = append(sets, c.Labels)
		}
	}
	return HasLabels(sets...)
}

// HasLabels returns the Cypher condition that n has all the labels of one of the sets.
func HasLabels(sets ...[]string) string {
	if len(sets) == 0 {
		return "false"
	}
	alternatives := make([]string, len(sets))
	for i, labels := range sets {
		quoted := make([]string, len(labels))
		for j, label := range labels {
			quoted[j] = connector.Quote(label)
		}
		alternatives[i] = "n:" + cmp.Or(strings.Join(quoted, "&"), NoLabel)
	}
	return "(" + strings.Join(alternatives, " OR ") + ")"
}

// encode returns the claims as the record stores them: a JSON object for each.
func (cs Claims) encode() []string {
	texts := make([]string, len(cs))
	for i, c := range cs {
		text, _ := json.Marshal(c) // strings cannot fail
		texts[i] = cmp.Or(c.stored, string(text))
	}
	return texts
}

func decodeClaims(stored any) (cs Claims, ok bool) {
	texts, ok := stored.([]any)
	for _, value := range texts {
		text, _ := value.(string)
		c := Claim{stored: text}
		if json.Unmarshal([]byte(text), &c) != nil || c.Labels == nil || c.Property == "" {
			return nil, false
		}
		cs = append(cs, c)
	}
	return cs, ok
}

// Remove returns the clauses that remove each property from n where it is claimed:
// one label may have our bridge beside another's whose bridge is the user's own.
func (cs Claims) Remove(Properties []string) string {
	clauses := make([]string, len(Properties))
	for i, property := range Properties {
		clauses[i] = fmt.Sprintf("FOREACH (_ IN CASE WHEN %s THEN [1] ELSE [] END | REMOVE n.%s)", cs.Owned(property), connector.Quote(property))
	}
	return strings.Join(clauses, " ")
}
