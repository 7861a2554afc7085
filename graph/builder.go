package graph

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/commtag/commtag/internal/collect"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/weight"
)

// A Builder collects nodes and edges, in any order, for one Graph. The zero
// Builder is ready to use. It is not safe for concurrent use.
//
// While it collects, a node is known by its handle: 0 for the first key seen,
// 1 for the next, and so on. Handles must fit in 31 bits. An edge with a handle
// that no node has makes Build fail.
//
// Self-loops are dropped. If no edge is given a weight, parallel and
// reciprocal edges count once, unless [BuildOptions] say otherwise. If any is,
// their weights add up, and an edge without a weight has the weight 1.
type Builder collect.Builder

func (b *Builder) inner() *collect.Builder { return (*collect.Builder)(b) }
func (b *Builder) table() *collect.Keys    { return b.inner().Keys() }

// Node returns the handle of the node with key k, adding the node if it is new.
func (b *Builder) Node(k Key) int {
	if k.isText {
		return b.table().Text(k.text)
	}
	return b.table().Int(k.number)
}

// NodeBytes is Node(ParseKey(string(name))), but allocates only for a new node.
func (b *Builder) NodeBytes(name []byte) int { return b.table().Name(name) }

// Order returns the number of nodes so far.
func (b *Builder) Order() int { return b.table().Len() }

// Key returns the key of the node with handle v.
func (b *Builder) Key(v int) (k Key) {
	k.number, k.text, k.isText = b.table().Key(v)
	return k
}

// Rename gives every node the key that key returns for its handle, and reports
// whether it could. If two of the keys are equal, nothing changes.
func (b *Builder) Rename(key func(v int) Key) bool {
	var renamed Builder
	for v := range b.Order() {
		if renamed.Node(key(v)) != v {
			return false
		}
	}
	*b.table() = *renamed.table()
	return true
}

// AddEdge adds an edge without a weight between the nodes with handles v and w.
func (b *Builder) AddEdge(v, w int) { b.inner().Add(v, w) }

// AddWeightedEdge adds an edge of weight x between the nodes with handles v and w.
// A weight of zero is no edge; a negative, NaN or infinite weight is an error.
func (b *Builder) AddWeightedEdge(v, w int, x float64) error {
	if !weight.Valid(x) {
		err := fmt.Errorf("the edge between %s and %s has the weight %v, but weights must be finite and not negative",
			b.describe(v), b.describe(w), x)
		if !b.has(v) || !b.has(w) {
			return err
		}
		return remedy.About(err, b.Key(v), b.Key(w))
	}
	b.inner().AddWeighted(v, w, x)
	return nil
}

// Index returns the number that the node with handle v has in the built Graph.
// It may be called only after Build.
func (b *Builder) Index(v int) int { return int(b.table().Places()[v]) }

// check finds the misuses that AddEdge cannot report.
func (b *Builder) check() error {
	switch stray, found := b.inner().Stray(); {
	case b.table().Places() != nil:
		return errors.New("a Builder builds only one Graph, and Build has been called before")
	case found:
		return fmt.Errorf("an edge ends at the handle %d, but there are %d nodes; Builder.Node adds a node and returns its handle",
			stray, b.Order())
	}
	return nil
}

func (b *Builder) has(v int) bool { return 0 <= v && v < b.Order() }

func (b *Builder) describe(v int) string {
	if !b.has(v) {
		return "the handle " + strconv.Itoa(v)
	}
	return strconv.Quote(b.Key(v).String())
}
