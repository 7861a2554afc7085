package formats

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/codec/adjlist"
	"github.com/commtag/commtag/formats/internal/codec/dot"
	"github.com/commtag/commtag/formats/internal/codec/edgelist"
	"github.com/commtag/commtag/formats/internal/codec/gexf"
	"github.com/commtag/commtag/formats/internal/codec/gml"
	"github.com/commtag/commtag/formats/internal/codec/graph6"
	"github.com/commtag/commtag/formats/internal/codec/graphml"
	"github.com/commtag/commtag/formats/internal/codec/mtx"
	"github.com/commtag/commtag/formats/internal/codec/neo4jcsv"
	"github.com/commtag/commtag/formats/internal/codec/nodelink"
	"github.com/commtag/commtag/formats/internal/codec/pajek"
	"github.com/commtag/commtag/formats/internal/codec/parquet"
	"github.com/commtag/commtag/formats/internal/emit"
	"github.com/commtag/commtag/formats/internal/guess"
	"github.com/commtag/commtag/formats/internal/guess/foreign"
	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/remedy"
)

// codecs is the table of formats. Their sniffers are tried in this order.
var codecs = []codec{
	{Format: Format{"adjlist", "adjacency list", []string{".adjlist", ".adj"}, false},
		read: readAdjacency, write: adjlist.Write, sniff: adjlist.Sniff, claim: claimAdjacency},
	{Format: Format{"edgelist", "edge list, written with NetworkX's dicts", []string{".edgelist", ".el"}, false},
		read: readEdges, write: edgelist.WriteDicts, sniff: edgelist.Sniff, claim: always},
	{Format: Format{"graphml", "GraphML", []string{".graphml"}, true},
		read: plainReader(graphml.Read), write: graphml.Write, sniff: graphml.Sniff},
	{Format: Format{"gexf", "GEXF, written as version 1.2", []string{".gexf"}, true},
		read: plainReader(gexf.Read), write: gexf.Write12, sniff: gexf.Sniff},
	{Format: Format{"gexf13", "GEXF, written as version 1.3", nil, true},
		read: plainReader(gexf.Read), write: gexf.Write13},
	{Format: Format{jsonRows, "edge table as a JSON array of rows, or with a row on each line", []string{".jsonl", ".ndjson"}, false},
		read: readJSONRows, sniff: sniffJSONRows},
	{Format: Format{"cyjs", "Cytoscape JSON", []string{".cyjs"}, true},
		read: plainReader(nodelink.Read), write: nodelink.WriteCytoscape, sniff: nodelink.SniffCytoscape},
	{Format: Format{"json", "JSON, written in the node-link form", []string{".json"}, true},
		read: plainReader(nodelink.Read), write: nodelink.Write, sniff: nodelink.Sniff},
	{Format: Format{"dot", "Graphviz DOT", []string{".dot", ".gv"}, true},
		read: readDOT, write: dot.Write, sniff: dot.Sniff, claim: always},
	{Format: Format{"gml", "GML", []string{".gml"}, true},
		read: plainReader(gml.Read), write: gml.Write, sniff: gml.Sniff},
	{Format: Format{"pajek", "Pajek network or project", []string{".net", ".paj", ".pajek"}, true},
		read: plainReader(pajek.Read), write: pajek.Write, sniff: pajek.Sniff},
	{Format: Format{"mtx", "Matrix Market", []string{".mtx", ".mm"}, false},
		read: plainReader(mtx.Read), write: mtx.Write, sniff: mtx.Sniff, claim: claimMatrixMarket},
	{Format: Format{"graph6", "nauty's graph6", []string{".g6", ".graph6"}, false},
		read: plainReader(graph6.Read), write: graph6.WriteDense, sniff: graph6.SniffDense, claim: always},
	{Format: Format{"sparse6", "nauty's sparse6", []string{".s6", ".sparse6"}, false},
		read: plainReader(graph6.Read), write: graph6.WriteSparse, sniff: graph6.SniffSparse, claim: always},
	{Format: Format{"ncol", "edge list, written with plain weights", []string{".ncol", ".txt", ".edges"}, false},
		read: readEdges, write: edgelist.WriteWeighted},
	{Format: Format{"csv", "edge table with commas", []string{".csv"}, false},
		read: readEdges, separator: ',', claim: always},
	{Format: Format{"tsv", "edge table with tabs", []string{".tsv", ".tab"}, false},
		read: readEdges, separator: '\t', claim: always},
	{Format: Format{"parquet", "edge table in Parquet", []string{".parquet", ".pq"}, false},
		read: readParquet, write: parquet.WriteEdges, claim: isNoEdgeList},
	{Format: Format{"xlsx", "Excel workbook", []string{".xlsx", ".xlsm"}, false},
		read: readWorkbook, claim: isNoEdgeList},
	{Format: Format{"neo4j-admin", "relationships for neo4j-admin database import", nil, false},
		read: readAdmin, write: neo4jcsv.WriteRelationships, sniff: neo4jcsv.SniffRelationships, table: true},
	{Format: Format{"neo4j-admin-nodes", "nodes for neo4j-admin database import", nil, true},
		read: readAdminNodes, write: neo4jcsv.WriteNodes, sniff: neo4jcsv.SniffNodes, table: true},
	{Format: Format{"apoc-csv", "CSV export of Neo4j's APOC", nil, false},
		read: readAPOC, sniff: neo4jcsv.SniffAPOC, table: true},
}

// A Format describes a file format for graphs.
type Format struct {
	// Name is what the options call the format.
	Name string
	// Summary says in a few words what it is.
	Summary string
	// Extensions are those of its files, in lower case and with the dot. A second
	// way to write a format has none.
	Extensions []string
	// NodeAttrs says whether it can hold attributes of nodes.
	NodeAttrs bool
}

type codec struct {
	Format
	read readFunc
	// write is nil for a format that is only read, and for a table of text, which has a separator instead.
	write     func(*emit.Writer, *graph.Document)
	separator byte
	// sniff, if not nil, says that a text with this start is surely in the format.
	sniff func(head []byte) bool
	// claim, if not nil, says that the format's extension is to be believed even
	// though the text would pass for an edge list.
	claim func(head []byte) bool
	// table says that the text is a table, and is read as any other if the options name its ends.
	table bool
}

type readFunc func(*source, *sink.Sink, ReadOptions) error

// Formats returns the formats that can be both read and written.
func Formats() []Format { return formats(true) }

// ReadOnlyFormats returns the other formats, which can only be read.
func ReadOnlyFormats() []Format { return formats(false) }

func formats(written bool) (all []Format) {
	for i := range codecs {
		if codecs[i].isWritten() == written {
			all = append(all, codecs[i].describe())
		}
	}
	return all
}

// Lookup returns the format with the given name or extension, in any case.
// The error lists the names.
func Lookup(name string) (Format, error) {
	c, err := byName(name)
	if err != nil {
		return Format{}, err
	}
	return c.describe(), nil
}

// ForPath returns the format that a file's extension stands for, if any.
func ForPath(path string) (Format, bool) {
	c := byExtension(Ext(path))
	if c == nil {
		return Format{}, false
	}
	return c.describe(), true
}

// Ext returns a file's extension in lower case, looking past that of its
// compression: for "net.CSV.gz" it is ".csv".
func Ext(path string) string {
	path = strings.ToLower(path)
	ext := filepath.Ext(path)
	if slices.Contains([]string{".gz", ".zst", ".zstd", ".bz2"}, ext) {
		return filepath.Ext(strings.TrimSuffix(path, ext))
	}
	return ext
}

func (c *codec) describe() Format {
	f := c.Format
	f.Extensions = slices.Clone(f.Extensions)
	return f
}

func byName(name string) (*codec, error) {
	if name == pythonCodec.Name {
		return &pythonCodec, nil
	}
	var names []string
	for i := range codecs {
		if strings.EqualFold(codecs[i].Name, name) {
			return &codecs[i], nil
		}
		names = append(names, codecs[i].Name)
	}
	if c := byExtension("." + strings.TrimPrefix(strings.ToLower(name), ".")); c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(names, ", "))
}

func byExtension(ext string) *codec {
	for i := range codecs {
		if slices.Contains(codecs[i].Extensions, ext) {
			return &codecs[i]
		}
	}
	return nil
}

// choose returns the format of a source. Content beats the
// file's name, which still decides whose error a damaged file gets.
func choose(src *source, opt ReadOptions) (*codec, error) {
	if name := cmp.Or(opt.Format, src.format); name != "" {
		if strings.EqualFold(name, "json") && src.format == "" && sniffJSONRows(src.head) {
			name = jsonRows
		}
		c, err := byName(name)
		if err == nil && src.format != "" && src.format != c.Name {
			err = remedy.Errorf("this is %s, not %s; leave out %s", src.format, c.Name, remedy.From)
		}
		return c, err
	}
	head := src.head
	for i := range codecs {
		if c := &codecs[i]; c.sniff != nil && (!c.table || opt.SourceColumn+opt.TargetColumn == "") && c.sniff(head) {
			return c, nil
		}
	}
	ext := Ext(opt.Name)
	c := byExtension(ext)
	if c != nil && c.sniff != nil && c.claim == nil && !edgelist.Plausible(head) {
		if name := foreign.Name(head); name == foreign.PythonValue {
			return nil, foreign.Refusal(name)
		}
		return c, nil
	}
	// Whoever names the columns or the separator has looked at the file.
	if name := cmp.Or(foreign.Name(head), foreign.ByExtension(ext)); name != "" && opt.SourceColumn+opt.TargetColumn+opt.Separator == "" {
		return nil, foreign.Refusal(name)
	}
	if c != nil && c.claim != nil && c.claim(head) {
		return c, nil
	}
	return byName("edgelist")
}

func always([]byte) bool { return true }

func isNoEdgeList(head []byte) bool { return !edgelist.Plausible(head) }

func claimMatrixMarket(head []byte) bool { return mtx.Bannerless(head) || !edgelist.Plausible(head) }

// claimAdjacency leaves out the adjacency matrices that are named .adj too.
func claimAdjacency(head []byte) bool { return !guess.IsMatrix(head) }

func plainReader(read func(io.Reader, *sink.Sink) error) readFunc {
	return func(src *source, s *sink.Sink, _ ReadOptions) error { return read(src.in, s) }
}

func readEdges(src *source, s *sink.Sink, opt ReadOptions) error {
	return edgelist.Read(src.in, s, textOptions(opt))
}

func readDOT(src *source, s *sink.Sink, opt ReadOptions) error {
	return dot.Read(src.in, s, rows.Choice(opt.DrawingEdges))
}

func readAdjacency(src *source, s *sink.Sink, opt ReadOptions) error {
	s.Directed = opt.Direction == Directed
	return adjlist.Read(src.in, s, textOptions(opt).Options)
}
