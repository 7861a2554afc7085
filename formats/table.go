package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/commtag/commtag/formats/internal/codec/nodetable"
	"github.com/commtag/commtag/formats/internal/input"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/lazy"
)

// TableOptions say how to read a table of nodes. The zero TableOptions work
// everything out from the content.
type TableOptions struct {
	// Name, Encoding, Separator, Header and RawCells are as in [ReadOptions].
	Name, Encoding, Separator string
	Header                    Header
	RawCells                  bool
	// ShortRows and CommentRows are as in [ReadOptions].
	ShortRows, CommentRows string
	// Strict makes an error of a guess about the columns, and of a row that was skipped or
	// is short. A row about a node that the graph lacks stays a warning.
	Strict bool
	// NodeColumn and CommunityColumn give the columns by name, or by number
	// from 1. Empty means to find them. A table that [WriteTable] wrote is read by its
	// header; there, only a CommunityColumn that is one of its titles applies.
	NodeColumn, CommunityColumn string
	// OneValue says that the table gives each node one value, such as its tenant.
	// A cell is then never a list, and a node with two values is an error.
	OneValue bool
	// Previous says that the table is an earlier result. If WriteTable wrote it, no
	// option chooses another column.
	Previous bool
	// Exact says that the table is to be stored as it is. Beside all that Strict refuses, it is then an
	// error if a node has two rows, if a community is no integer, or if the levels cannot be read.
	Exact bool
	// Order lists the graph's nodes in the order of a Pajek partition, as
	// Info.Order does. Nil means node order.
	Order []int32
}

// Validate returns all that is wrong with the options. It reads nothing.
func (o TableOptions) Validate() error {
	return errors.Join(validateText(o.Encoding, o.Separator, o.Header, rows.TableSettings), validateRows(o.ShortRows, o.CommentRows))
}

// A Table gives the communities of a Graph's nodes.
type Table struct {
	// Tags have the first community that is listed for a node, or
	// graph.NoCommunity, and in BridgeTo any others. A node with others is a
	// bridge, unless the table has a column that says which are. Levels come from
	// a column communities beside the column community, and scores from bridgeScore and innerShare.
	graph.Tags
	// Labels is nil if the communities are integers, which are then their ids.
	// Otherwise it has their labels, sorted, and an id is an index into it.
	Labels []string
	// HasBridges says that a column tells which nodes are bridges.
	HasBridges bool
	// Overlapping says that some node has several communities.
	Overlapping bool
	// Matched counts the nodes that the table lists, and Unknown its rows about
	// nodes that the Graph lacks.
	Matched, Unknown int
	// NextID is above every id in the table, those of unknown nodes included.
	NextID int64
	// UnknownIn lists the communities, of any level, that such nodes are members of, in ascending order.
	UnknownIn []int64
	// UnknownBy counts such nodes by their own community.
	UnknownBy map[int64]int
	// Communities counts the communities that rows have as their own, those of unknown nodes included.
	Communities int
	// Warnings say what was guessed, and count the rows that were skipped, short or unknown.
	Warnings []string
}

// ReadTable reads the communities of g's nodes from a table of node and
// community, with or without a header, or from a Pajek partition. A node may
// have several rows, or several integers on its row. It is an error if the
// table has rows and none is about a node of g.
func ReadTable(ctx context.Context, r io.Reader, g *graph.Graph, opt TableOptions) (*Table, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if g == nil {
		return nil, errNoGraph
	}
	src, err := openSource(ctx, r, input.Options{Encoding: opt.Encoding, Setting: remedy.TableEncoding})
	defer src.close()
	var t *nodetable.Table
	if err == nil {
		t, err = parseTable(src, g, opt)
	}
	if err != nil {
		return nil, place(ctx, opt.Name, err)
	}
	warnings, err := src.finish()
	if err != nil {
		return nil, place(ctx, opt.Name, err)
	}
	t.Warnings = append(t.Warnings, warnings...)
	return (*Table)(t), nil
}

// ReadTableFile is ReadTable for a path. The path "-" is standard input.
func ReadTableFile(ctx context.Context, path string, g *graph.Graph, opt TableOptions) (*Table, error) {
	r, release, err := open(path, &opt.Name)
	if err != nil {
		return nil, err
	}
	defer release()
	return ReadTable(ctx, r, g, opt)
}

// Other programs call a table of node and community .clu too, so the name is not enough.
var (
	partitionStart = lazy.Regexp(`(?i)\A(\s*%.*)*\s*\*(vertices|partition)\s`)
	loneInteger    = lazy.Regexp(`\A(\s*%.*)*\s*-?\d+[ \t]*([\r\n]|\z)`)
)

// ownHeader begins the table that WriteTable writes.
var ownHeader = lazy.Regexp(`\A"?node"?[,;\t]"?community"?[,;\t]"?bridge\b`)

func parseTable(src *source, g *graph.Graph, opt TableOptions) (t *nodetable.Table, err error) {
	if partitionStart().Match(src.head) || Ext(opt.Name) == ".clu" && loneInteger().Match(src.head) {
		return readPartition(src.in, g.Order(), opt.Order)
	}
	if ownHeader().Match(src.head) { // These options are for another table of the same run.
		opt.Separator, opt.Header = "", HeaderAuto
	}
	if src.table != nil {
		src.table.PlaceIndex(src.ctx, false)
	}
	text := rowOptions(opt.Separator, opt.Header, opt.RawCells, rows.TableSettings)
	text.ShortRows, text.CommentRows = rows.Choice(opt.ShortRows), rows.Choice(opt.CommentRows)
	err = src.withText(text, nodeSheet, func(r io.Reader, o rows.Options) error {
		t, err = nodetable.Read(src.ctx, r, g, nodetable.Options{Options: o, Node: opt.NodeColumn, Community: opt.CommunityColumn,
			OneValue: opt.OneValue, Previous: opt.Previous, Exact: opt.Exact, Strict: opt.Strict})
		return err
	})
	return t, err
}

// TableOf makes a Table from each node's value of an attribute, as in
// Info.NodeValues. A list gives several communities, and nil gives none.
func TableOf(values []any) (*Table, error) {
	d, err := (&graph.Document{Attrs: graph.Attrs{{Name: "community", Value: values}}}).Normalized()
	if err != nil {
		return nil, err
	}
	values, _ = d.Attrs[0].Value.([]any)
	c := nodetable.NewCollector(len(values))
	var label []byte
	for v, value := range values {
		list, ok := value.([]any)
		if !ok {
			list = []any{value}
		}
		for _, x := range list {
			switch x.(type) {
			case nil:
			case string, bool, int64, float64, *big.Int:
				label = fmt.Append(label[:0], x)
				c.Add(v, label)
			default:
				return nil, fmt.Errorf("a community must be a number or text, not %v", x)
			}
		}
	}
	return (*Table)(c.Table()), nil
}
