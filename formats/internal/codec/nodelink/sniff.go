package nodelink

import (
	"bytes"
	"io"

	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/internal/value/lazy"
)

// headSize is how far the parser looks ahead for the signs of a dialect.
const headSize = 32 << 10

var (
	apocRecord    = lazy.Regexp(`"type"\s*:\s*"(node|relationship)"`)
	browserRecord = lazy.Regexp(`"(identity|elementId)"\s*:[^\[]*?"(labels"\s*:\s*\[|start(NodeElementId)?"\s*:)(?s:.*?)"properties"`)
	elementList   = lazy.Regexp(`^\s*\[\s*\{\s*"(data|group|position|classes)"`)
	elementGroups = lazy.Regexp(`^\s*(\{\s*("nodes"|"edges"|\})|\[\s*\])`)
	jsonStart     = lazy.Regexp(`^[\s\[]*\{\s*"`)
)

// Sniff reports whether head is surely the start of a graph in JSON.
func Sniff(head []byte) bool {
	return hasMember(head, isGraphMember) || startsLikeAPOC(head[:min(len(head), headSize)])
}

// SniffCytoscape reports whether head is surely the start of Cytoscape's JSON.
func SniffCytoscape(head []byte) bool {
	found := elementList().Match(head)
	hasMember(head, func(name string, value *jsonvalue.Scanner) bool {
		found = name == "elements" && atElements(value)
		return found || name == "nodes" || name == "edges" || name == "links"
	})
	return found
}

func isGraphMember(name string, value *jsonvalue.Scanner) bool {
	switch name {
	case "nodes", "links", "edges", "directed", "multigraph", "adjacency":
		return true
	case "connections":
		c, _ := value.Next()
		return c == '['
	}
	return false
}

// atElements reports whether the next value is a list of Cytoscape's elements, or their groups.
func atElements(s *jsonvalue.Scanner) bool {
	ahead := s.Peek(1 << 10)
	return elementGroups().Match(ahead) || elementList().Match(ahead)
}

func startsLikeAPOC(head []byte) bool {
	return jsonStart().Match(head) && !hasMember(head, isGraphMember) && !SniffCytoscape(head) &&
		(apocRecord().Match(head) || browserRecord().Match(head))
}

// hasMember reports whether head starts an object with a member that is accepts.
// The head may end anywhere, so an error after that member changes nothing.
func hasMember(head []byte, is func(name string, value *jsonvalue.Scanner) bool) (found bool) {
	s := jsonvalue.NewScanner(bytes.NewReader(head))
	_ = s.Object(func(name []byte) error {
		if found = is(string(name), s); found {
			return io.EOF
		}
		_, err := s.Value(false)
		return err
	})
	return found
}
