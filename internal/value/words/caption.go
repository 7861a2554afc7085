package words

import "strings"

// Caption returns what to show for a node: its value of the caption's attribute, or its name if it has none.
func Caption(value any, name string) string {
	if items := Items(value); len(items) > 0 {
		return strings.Join(items, ", ")
	}
	return name
}
