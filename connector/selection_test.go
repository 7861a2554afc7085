package connector

import "testing"

func TestSelectionValidate(t *testing.T) {
	for want, sel := range map[string]Selection{
		"":                       {Labels: []string{"a `b` é"}, Keys: map[string]string{"a `b` é": "id"}, Query: "RETURN 1"},
		"label: a name must not": {Labels: []string{""}},
		"backslash":              {Types: []string{`a\u0060b`}},
		"control character":      {Key: "a\nb"},
		"not UTF-8":              {Weight: "\xff"},
		"which is not selected":  {Keys: map[string]string{"A": "id"}},
		"reserved":               {Params: map[string]any{"__ids": 1}},
		"job records":            {Labels: []string{JobLabel}},
		"takes the place of":     {Query: "RETURN 1", Where: "true"},
		"contradict":             {Weight: "w", Unweighted: true},
	} {
		wantError(t, sel.Validate(), want)
	}
}
