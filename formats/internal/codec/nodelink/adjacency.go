package nodelink

import (
	"errors"
	"strconv"

	"github.com/commtag/commtag/internal/value/number"
)

// adjacency reads NetworkX's lists of neighbours, one for each of "nodes". The
// edges wait to the end, as the nodes and the direction may follow.
func (p *parser) adjacency() error {
	p.edgesFound, p.edgeDialect, p.meaning = true, adjacency, ids
	lists := int64(0)
	return p.Array(func() error {
		source := id{listID, strconv.AppendInt(nil, lists, 10)}
		lists++
		return p.Array(func() error {
			if c, _ := p.Next(); c != '{' {
				return p.Unexpected(`a neighbour such as {"id": 2}`)
			}
			e := edge{line: p.Line(), ends: [2]id{source}}
			if err := p.readEdge(&e); err != nil {
				return err
			}
			p.waiting.push(e)
			return p.sink.CheckEdges(p.waiting.size/2, e.line)
		})
	})
}

func (p *parser) ownerOfList(end id) (int, error) {
	if i, _ := number.Int(end.text); i < int64(len(p.listed)) {
		return int(p.listed[i]), nil
	}
	return 0, errors.New(`is no position in "nodes": there are more adjacency lists than nodes`)
}

// isReverse reports whether an undirected edge has been met from its other end.
func (p *parser) isReverse(ends [2]int) bool {
	v, w := int32(ends[0]), int32(ends[1])
	if p.sink.Directed || v == w {
		return false
	}
	switch reverse := [2]int32{w, v}; p.unmatched[reverse] {
	case 0:
		p.unmatched[[2]int32{v, w}]++
		return false
	case 1:
		delete(p.unmatched, reverse)
	default:
		p.unmatched[reverse]--
	}
	return true
}
