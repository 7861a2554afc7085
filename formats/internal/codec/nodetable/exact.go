package nodetable

import (
	"fmt"

	"github.com/commtag/commtag/formats/internal/scan"
)

// checkExact refuses a row of node v that does not give it one integer, or plainly nothing.
func (p *reader) checkExact(v int, name, label []byte) error {
	isEmpty := func(text []byte) bool { return len(text) == 0 || isMissing(string(text)) || string(text) == "[]" }
	_, isID := parseID(string(label))
	switch {
	case v != none && p.c.listed[v]:
		return fmt.Errorf("the node %s has a second row; give each node one", scan.Quote(name))
	case !isID && !isEmpty(label):
		return fmt.Errorf("the community %s is not an integer, so it cannot be stored as an id", scan.Quote(label))
	case !isID && !isEmpty(p.t.Cell(p.bridgeTo).Text):
		return fmt.Errorf("the node %s has a bridgeTo, but no community", scan.Quote(name))
	}
	return nil
}
