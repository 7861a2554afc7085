package connector

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/commtag/commtag/graph"
)

// PullOptions tune [DB.Pull].
type PullOptions struct {
	// Properties names node properties to fetch along with the keys.
	Properties []string
	// NodesOnly leaves out the relationships. That is enough to check a
	// Selection and its keys.
	NodesOnly bool
	// InternalIDs names the nodes by their internal ids, whatever keys they have.
	InternalIDs bool
	// MaxNodes and MaxEdges refuse a larger graph. Zero means 100 million
	// nodes and 2 billion relationships.
	MaxNodes, MaxEdges int64
	// Connections is the most statements to run at once. Zero means 4.
	Connections int
	// Threads is the most threads with which to build the graph. Zero means all cores.
	Threads int
	// Progress, if not nil, is told what share of the relationships has been
	// read, as a count of nodes. Calls do not overlap.
	Progress func(done, total int64)
}

// Pull reads the selected graph: all of it, or it returns an error. A missing
// or repeated key is an error; an empty selection is not.
//
// Neo4j offers no consistent view across statements, so other clients may
// change the graph meanwhile. Nodes that they create may be missed. Nodes that
// they delete are left out, and so is any that inherits such a node's id.
func (db *DB) Pull(ctx context.Context, sel Selection, opt PullOptions) (*Snapshot, error) {
	p, err := db.newPuller(ctx, sel, opt)
	if err != nil {
		return nil, err
	}
	return p.pull(ctx)
}

func (p *puller) pull(ctx context.Context) (*Snapshot, error) {
	read := p.readByLabels
	if p.sel.Query != "" {
		read = p.readByQuery
	}
	if err := read(ctx); err != nil {
		return nil, err
	}
	return p.assemble(ctx)
}

const defaultConnections = 4

// A puller holds the state of one Pull.
type puller struct {
	db      *DB
	sel     Selection
	opt     PullOptions
	catalog catalog
	columns []string // of sel.Query

	nodes   nodeTable
	builder *graph.Builder // has the names of the nodes that are not gone
	handles []int32        // in builder, by row of nodes; -1 for a node that is gone

	mu        sync.Mutex // guards the rest while statements run side by side
	kinds     map[string]*nodeKind
	edges     []edgeBatch
	edgeCount int64
	warnings  []string
}

func (db *DB) newPuller(ctx context.Context, sel Selection, opt PullOptions) (*puller, error) {
	if err := sel.Validate(); err != nil {
		return nil, err
	}
	for _, name := range opt.Properties {
		if err := CheckName(name); err != nil {
			return nil, fmt.Errorf("property to read: %w", err)
		}
	}
	opt.MaxNodes = cmp.Or(opt.MaxNodes, 100_000_000)
	opt.MaxEdges = cmp.Or(opt.MaxEdges, 2_000_000_000)
	opt.Connections = max(1, cmp.Or(opt.Connections, defaultConnections))
	if opt.Progress == nil {
		opt.Progress = func(int64, int64) {}
	}
	p := &puller{db: db, sel: sel, opt: opt, kinds: map[string]*nodeKind{}}
	return p, p.resolve(ctx)
}

func (p *puller) readByLabels(ctx context.Context) error {
	before, err := p.db.lastTransaction(ctx)
	if err != nil {
		return err
	}
	if err := p.scanNodes(ctx); err != nil {
		return err
	}
	if err := p.nameNodes(ctx); err != nil || p.opt.NodesOnly {
		return err
	}
	if err := p.readEdges(ctx); err != nil {
		return err
	}
	// The relationships were read by node id, so those of a node that took over
	// a deleted one's id would pass for the deleted one's. A second look at the
	// nodes finds such cases, and is needed only if something was written.
	after, err := p.db.lastTransaction(ctx)
	if err != nil || len(after) > 0 && slices.Equal(before, after) {
		return err
	}
	gone, err := p.confirm(ctx, p.nodes.present())
	if err != nil || gone == 0 {
		return err
	}
	return p.nameNodes(ctx)
}

// lastTransaction returns a value that changes whenever anyone writes to the database.
func (db *DB) lastTransaction(ctx context.Context) ([]string, error) {
	if _, err := db.Read(ctx, "MATCH (n) RETURN count(n)", nil); err != nil {
		return nil, err
	}
	bookmarks, err := db.bookmarks.GetBookmarks(ctx)
	return slices.Sorted(slices.Values(bookmarks)), err
}

// assemble builds the graph from what was read.
func (p *puller) assemble(ctx context.Context) (*Snapshot, error) {
	s := &Snapshot{Selection: p.sel, Properties: map[string][]any{}}
	var err error
	if s.Relationships, err = p.addEdges(ctx); err != nil {
		return nil, err
	}
	if s.Graph, err = p.builder.Build(ctx, graph.BuildOptions{Threads: p.opt.Threads}); err != nil {
		return nil, err
	}
	n := s.Graph.Order()
	s.ids, s.keys, s.kindOf = make([]int64, n), make([]any, n), make([]int64, n)
	s.kinds = slices.SortedFunc(maps.Values(p.kinds), func(a, b *nodeKind) int { return cmp.Compare(a.index, b.index) })
	properties := make([][]any, len(p.opt.Properties))
	for i, name := range p.opt.Properties {
		properties[i] = make([]any, n)
		s.Properties[name] = properties[i]
	}
	for row, node := range p.nodes.rows {
		if node.gone {
			continue
		}
		v := p.builder.Index(int(p.handles[row]))
		s.ids[v], s.keys[v], s.kindOf[v] = node.id, node.key(), node.group.kind.index
		for i, values := range properties {
			values[v] = node.property(i)
		}
	}
	if gone := len(p.nodes.rows) - n; gone > 0 {
		p.warnf("nodes that were deleted or changed during the pull are left out: %d", gone)
	}
	if n > 0 && !p.sel.Keyed() && !p.opt.InternalIDs {
		p.warnf("the nodes have no key, so they are named by Neo4j's internal ids; --key PROPERTY names them")
	}
	s.Warnings = p.warnings
	return s, nil
}

func (p *puller) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// params returns the user's parameters together with ours, whose names get the reserved prefix.
func (p *puller) params(ours map[string]any) map[string]any {
	all := make(map[string]any, len(p.sel.Params)+len(ours))
	maps.Copy(all, p.sel.Params)
	for name, value := range ours {
		all[ownParam+name] = value
	}
	return all
}

// sideBySide calls do for each task on several connections, until one fails.
func sideBySide[T any](ctx context.Context, connections int, tasks []T, do func(context.Context, T) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(connections)
	for _, task := range tasks {
		if running.Err() != nil {
			break
		}
		group.Go(func() error { return do(running, task) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// A portion is the work of one statement: the nodes with the given ids, or a
// scan, and of its rows those whose id leaves the remainder part when divided by parts.
type portion struct {
	ids         []int64
	part, parts int
}

// maxParts ends the halving when the server has no memory to give at all.
const maxParts = 1 << 12

// halving calls read for the portion, or for smaller and smaller pieces of it
// while the server has too little memory.
func (o portion) halving(read func(portion) error) error {
	err := read(o)
	if !outOfMemory(err) || o.parts >= maxParts {
		return err
	}
	first, second := portion{o.ids, o.part, 2 * o.parts}, portion{o.ids, o.part + o.parts, 2 * o.parts}
	if half := len(o.ids) / 2; half > 0 {
		first, second = portion{o.ids[:half], o.part, o.parts}, portion{o.ids[half:], o.part, o.parts}
	}
	if err := first.halving(read); err != nil {
		return err
	}
	return second.halving(read)
}

// condition continues a WHERE clause so that it keeps the portion's share of variable.
func (o portion) condition(variable string) string {
	if o.parts == 1 {
		return ""
	}
	return " AND " + idOf(variable) + " % $__parts = $__part"
}

func (o portion) params() map[string]any {
	return map[string]any{"ids": o.ids, "part": o.part, "parts": o.parts}
}
