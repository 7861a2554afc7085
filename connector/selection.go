package connector

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

// A Selection says which part of a database is the graph. The zero Selection
// is all of it. A relationship belongs to the graph if both its ends do.
type Selection struct {
	// Labels selects the nodes that have any of these labels. None means all.
	Labels []string
	// Types selects the relationships of any of these types. None means all.
	Types []string
	// Where is a further Cypher condition on the node n.
	Where string
	// Query takes the place of Types and Where. It is read-only Cypher that
	// returns the nodes source and target, and optionally a weight. A row with
	// one null end gives a node but no edge.
	Query string
	// Params are the parameters of Where or Query.
	Params map[string]any

	// Key is the property that names the nodes. Empty means the label's one
	// uniquely constrained property, or else the nodes' internal ids. With
	// several Labels a node's name is "Label:key", for the alphabetically
	// first of them whose key it has.
	Key string
	// Keys overrides Key for single labels.
	Keys map[string]string
	// CompositeKeys is for labels whose nodes take several properties to tell
	// apart. Their values, joined by colons, are the node's key. An entry
	// overrides that in Keys, and the one for "" overrides Key.
	CompositeKeys map[string][]string

	// Weight is the relationships' property, or the column of Query, that
	// holds the weights. Empty means "weight", which need not exist.
	Weight string
	// Unweighted ignores all weights.
	Unweighted bool
	// CountRepeats makes parallel edges add up even where none has a weight.
	CountRepeats bool
}

// ownParam begins the names of the parameters that share a statement with the user's.
const ownParam = "__"

// Validate reports all that is wrong with s, without connecting.
func (s Selection) Validate() error {
	var problems []error
	refuse := func(wrong bool, format string, args ...any) {
		if wrong {
			problems = append(problems, remedy.Errorf(format, args...))
		}
	}
	check := func(what string, names ...string) {
		for _, name := range names {
			err := CheckName(name)
			refuse(err != nil, "%s: %w", what, err)
		}
	}
	check("label", s.Labels...)
	check("relationship type", s.Types...)
	check("weight", s.weight())
	if s.Key != "" {
		check("key", s.Key)
	}
	for _, label := range slices.Sorted(maps.Keys(s.Keys)) {
		check("key", s.Keys[label])
		refuse(!slices.Contains(s.Labels, label), "a key is given for the label %q, which is not selected; add %s", label, remedy.Label)
	}
	for _, label := range slices.Sorted(maps.Keys(s.CompositeKeys)) {
		check("key", s.CompositeKeys[label]...)
		refuse(label != "" && !slices.Contains(s.Labels, label), "a composite key is given for the label %q, which is not selected; add %s", label, remedy.Label)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		refuse(strings.HasPrefix(name, ownParam), "the parameter %q begins with %s, which is reserved", name, ownParam)
	}
	refuse(slices.Contains(s.Labels, JobLabel), "the label %s is that of commtag's own job records", JobLabel)
	refuse(slices.Contains(s.Labels, CommunityLabel), "the label %s is that of commtag's own community nodes", CommunityLabel)
	refuse(s.Query != "" && (s.Where != "" || len(s.Types) > 0), "a query takes the place of %s and %s; put their conditions into it", remedy.Type, remedy.Where)
	refuse(s.Weight != "" && s.Unweighted, "%s and %s contradict each other", remedy.Weight, remedy.Unweighted)
	return errors.Join(problems...)
}

// KeyOf returns the property that names the nodes with the given label, or
// "" if s has none for it. It takes no notice of CompositeKeys.
func (s Selection) KeyOf(label string) string { return cmp.Or(s.Keys[label], s.Key) }

// KeyProperties returns all properties that name the nodes with the given label.
func (s Selection) KeyProperties(label string) []string {
	switch {
	case len(s.CompositeKeys[label]) > 0:
		return slices.Clone(s.CompositeKeys[label])
	case s.Keys[label] == "" && len(s.CompositeKeys[""]) > 0:
		return slices.Clone(s.CompositeKeys[""])
	case s.KeyOf(label) != "":
		return []string{s.KeyOf(label)}
	}
	return nil
}

// keyValue returns the Cypher for the key of n: a property, or a list of several.
func keyValue(properties []string) string {
	values := listOf(properties, func(name string) string { return "n." + Quote(name) })
	switch len(values) {
	case 0:
		return "null"
	case 1:
		return values[0]
	}
	return "[" + strings.Join(values, ", ") + "]"
}

// Keyed reports whether s names a key for all its nodes.
func (s Selection) Keyed() bool {
	return !slices.ContainsFunc(s.labelsToScan(), func(label string) bool { return s.KeyProperties(label) == nil })
}

// labelsToScan lists the labels whose nodes are read, with "" for all nodes.
func (s Selection) labelsToScan() []string {
	if len(s.Labels) == 0 {
		return []string{""}
	}
	return s.Labels
}

func (s Selection) weight() string { return cmp.Or(s.Weight, weight.Name) }

// matchNodes binds n to the selected nodes with a label. It ends within the
// WHERE clause, so that conditions can be added.
func (s Selection) matchNodes(label string) string {
	return "MATCH (n) WHERE " + hasLabel(label) + s.andWhere()
}

// andWhere continues a condition on n with the user's.
func (s Selection) andWhere() string {
	if s.Where == "" {
		return ""
	}
	return " AND (\n" + s.Where + "\n)" // The line breaks end a comment in the user's text.
}

// hasLabel returns the condition that n is the user's and has the label, unless that is "".
func hasLabel(label string) string {
	if label == "" {
		return "NOT n:" + JobLabel + " AND NOT n:" + CommunityLabel
	}
	return "n:" + Quote(label) + " AND NOT n:" + CommunityLabel
}

// statement returns Query as one statement.
func (s Selection) statement() string { return strings.TrimRight(s.Query, "; \t\r\n") }

// callQuery binds the columns of Query.
func (s Selection) callQuery() string { return "CALL () {\n" + s.statement() + "\n}" }
