package edgelist_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
)

type options = formats.ReadOptions

var (
	dicts = formattest.Format{Name: "edgelist", File: "net.txt", Holds: formattest.Holds{Names: true, Direction: true, Weights: true, Scalars: true, Nested: true}}
	ncol  = formattest.Format{Name: "ncol", File: "net.ncol", Holds: formattest.Holds{Names: true, Weights: true}}
	csv   = formattest.Format{Name: "csv", File: "net.csv", Holds: formattest.Holds{Names: true, Direction: true, Weights: true, Scalars: true}}
	tsv   = formattest.Format{Name: "tsv", File: "net.tsv", Holds: formattest.Holds{Names: true, Direction: true, Scalars: true}}
)

var separatorCases = []formattest.Case{
	{Name: "empty", Warning: "empty"},
	{Name: "only comments", Text: "# nothing\n% here\n", Warning: "the graph is empty"},
	{Name: "self-loop", Text: "1 1", Edges: "1-1"},
	{Name: "blanks of any kind", Text: "  1   2 \n2\t3\n\n \n3 \t 1\n", Edges: "1-2 2-3 3-1"},
	{Name: "all line ends", Text: "1 2\r2 3\r\n3 4\n4 1\r", Edges: "1-2 2-3 3-4 4-1"},
	{Name: "tabs with a stray space", Text: "1  2\n2\t3\n3\t1\n", Edges: "1-2 2-3 3-1"},
	{Name: "aligning tabs", Text: "a\t\tb\nb\t\tc\n", Edges: "a-b b-c"},
	{Name: "space, then tab", Text: "1 2\t5\n2 3\t6\n", Edges: "1-2{'weight': 5} 2-3{'weight': 6}"},
	{Name: "names with spaces", Text: "Ann Lee\tBo\nBo\tCy Wu\n", Edges: "Ann Lee-Bo Bo-Cy Wu"},
	{Name: "commas and spaces", Text: "Ann Lee, Bo\nBo , Cy\n", Edges: "Ann Lee-Bo Bo-Cy"},
	{Name: "pipes", Text: "a|b\nb|c\n", Edges: "a-b b-c"},
	{Name: "semicolons between names with commas", Text: "Lee, A;Wu, C\nWu, C;Ng, B\n", Edges: "Lee, A-Wu, C Wu, C-Ng, B"},
	{Name: "two possible separators", Text: "a,b;c\nb,c;d\n", Error: "--separator"},
	{Name: "given separator", Text: "a,b;c\nc;d,e\n", Options: options{Separator: ";"}, Edges: "a,b-c c-d,e"},
	{Name: "Excel's sep line", Text: "sep=:\na:b\n", Edges: "a-b"},
	{Name: "quotes", Text: "\" a \",\"b,\"\"c\"\"\"\n\"x\ny\",\" a \"\n", Edges: " a -b,\"c\" x\ny- a "},
	{Name: "line break in a cell of a CRLF file", Text: "a,\"x\r\ny\"\r\n", Edges: "a-x\ny"},
	{Name: "quotes within a name", Text: "\"Al\" Y\tb\nb\t6\" pipe\n", Edges: "\"Al\" Y-b b-6\" pipe"},
	{Name: "unclosed quote", Text: "a,b\nb,\"c\nc,d\n", Error: ":2: a quote is never closed"},
	{Name: "unclosed quote before another", Text: "a,b\nb,\"c\n\"d\",e\n", Error: ":2: a quote is not closed"},
	{Name: "empty rows and columns", Text: "a,b,,\n,,,\n\"\",\"\"\nb,c,,\n", Edges: "a-b b-c"},
	{Name: "trailing comment", Text: "a b # first, of two\nb #tag\n", Edges: "a-b b-#tag"},
	{Name: "hashtags below a header", Text: "source,target\n#a,#b\n", Edges: "#a-#b", Warning: "read like the others (1 row, on line 2)"},
	{Name: "hashtags without a header", Text: "x #b\n#a #b\n", Edges: "x-#b", Warning: "skipped as comments (1 row, on line 2)"},
	{Name: "edge in a comment", Text: "source,target\n1,2\n#2,3\n", Edges: "1-2", Warning: "skipped as comments (1 row, on line 3)"},
	{Name: "guarded formula", Text: "'=a,'b\n", Edges: "=a-'b"},
	{Name: "raw cells", Text: "'=a,b\n", Options: options{RawCells: true}, Edges: "'=a-b"},
	{Name: "missing target", Text: "1 2\n3\n", Error: ":2: the row \"3\" has no target"},
	{Name: "empty source", Text: "a\tb\t1\n\tb\t2\nb\tc\t3\n", Error: ":2: the edge has no source"},
	{Name: "NUL", Text: "1 2\n3 4\x00\n", Error: ":2: there is a NUL"},
	{Name: "integer spellings", Text: "7 007\n+7 9223372036854775808\n", Edges: "7-007 +7-9223372036854775808", Warning: "look alike"},
	{Name: "word among integers", Text: "1,2\n2,3\nTotal,3\n", Edges: "1-2 2-3 Total-3", Warning: `"Total" is not`},
	{Name: "accent stored apart", Text: "\u00e9 b\nb e\u0301\n", Edges: "\u00e9-b b-e\u0301", Warning: "look alike"},
}

var headerCases = []formattest.Case{
	{Name: "header only", Text: "Source,Target\n", Warning: "the graph is empty"},
	{Name: "numbers of pandas", Text: "0,1,2\na,b,5\nb,c,6\n", Edges: "a-b{'weight': 5} b-c{'weight': 6}", Warning: "line 1"},
	{Name: "numbers of pandas beside an index", Text: ",0,1\n0,5,6\n1,6,7\n2,7,5\n", Edges: "5-6 6-7 7-5"},
	{Name: "lettered names", Text: "Person A,Person B\nAnn,Bo\n", Edges: "Ann-Bo"},
	{Name: "nodes with lettered names", Text: "Team A,Team B\nTeam C,Team D\n", Edges: "Team A-Team B Team C-Team D"},
	{Name: "names of R", Text: "V1 V2\nValjean Javert\n", Edges: "Valjean-Javert", Warning: "--header no"},
	{Name: "nodes named as by R", Text: "x1 x2\ny1 y2\n", Edges: "x1-x2 y1-y2"},
	{Name: "names and ids of the ends", Text: "Source Name,Source ID,Target ID,Target Name\na,1,2,b\n", Edges: "a-b{'Source ID': 1, 'Target ID': 2}"},
	{Name: "messages", Text: "day,sender,receiver\nMon,a,b\n", Edges: "a-b{'day': 'Mon'}"},
	{Name: "names of ids", Text: "user_id,friendId\na,b\n", Edges: "a-b"},
	{Name: "nodes that end in id", Text: "David,Sigrid\na,b\n", Edges: "David-Sigrid a-b"},
	{Name: "ends apart", Text: "target,weight,note\nb,1,x\n", Edges: "b-x{'weight': 1}", Warning: `"target" and "note"`},
	{Name: "node without edges", Text: "source,target\na,b\nc,\n", Error: `:3: the row "c" has no target`},
	{Name: "NetworkX's grid", Text: "(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", Error: ":1: the nodes are tuples"},
	{Name: "any case and order", Text: "WEIGHT,Target ,Id,source\n2,b,e1,a\n", Edges: "a-b{'weight': 2, 'Id': 'e1'}"},
	{Name: "title", Text: "Friends in May\n\nfrom;to\na;b\n", Edges: "a-b"},
	{Name: "details above", Text: "Exported,today\nsource,target\na,b\n", Edges: "a-b", Warning: "above line 2"},
	{Name: "title above integers", Text: "My small network\n1 2 5\n2 3 6\n", Edges: "1-2{'weight': 5} 2-3{'weight': 6}"},
	{Name: "title above tabs", Text: "My small network\n1\t2\t5\n2\t3\t6\n", Edges: "1-2{'weight': 5} 2-3{'weight': 6}"},
	{Name: "longer title above integers", Text: "A list of edges\n1 2\n2 3\n", Edges: "1-2 2-3"},
	{Name: "unknown names above integers", Text: "buyer,seller\n1,2\n", Edges: "1-2", Warning: "--header no"},
	{Name: "numbered names", Text: "id_1,id_2\n1,2\n", Edges: "1-2"},
	{Name: "nodes with numbered names", Text: "node1 node2\nnode3 node4\n", Edges: "node1-node2 node3-node4"},
	{Name: "unknown names beside a weight", Text: "buyer,seller,weight\na,b,2\n", Edges: "a-b{'weight': 2}"},
	{Name: "unknown names above names", Text: "buyer,seller\na,b\nb,c\n", Edges: "buyer-seller a-b b-c", Warning: "--header yes"},
	{Name: "header by flag", Text: "buyer,seller\na,b\n", Options: options{Header: formats.HeaderPresent}, Edges: "a-b"},
	{Name: "no header by flag", Text: "source,target\n", Options: options{Header: formats.HeaderAbsent}, Edges: "source-target"},
	{Name: "network of words", Text: "from to\nto be\n", Edges: "from-to to-be"},
	{Name: "dates called from and to", Text: "giver,taker,from,to\na,b,1990,1995\n", Edges: "a-b{'from': 1990, 'to': 1995}", Warning: `"giver" and "taker"`},
	{Name: "columns by name", Text: "x,Taker,Giver\n1,b,a\n", Options: options{SourceColumn: "giver", TargetColumn: "taker"}, Edges: "a-b{'x': 1}"},
	{Name: "columns by number", Text: "a knows b\n", Options: options{SourceColumn: "1", TargetColumn: "3"}, Edges: "a-b{'column2': 'knows'}"},
	{Name: "unknown column", Text: "source,target\na,b\n", Options: options{SourceColumn: "source", TargetColumn: "x"}, Error: `the columns are "source", "target"`},
	{Name: "column beyond the header", Text: "source,target\na,b,c\n", Options: options{SourceColumn: "3"}, Error: "numbered 1 to 2"},
	{Name: "repeated header", Text: "source,target\na,b\n\uFEFFsource,target\nb,c\n", Edges: "a-b b-c"},
	{Name: "index of pandas", Text: ",source,target\n0,a,b\n", Edges: "a-b"},
	{Name: "row names of R", Text: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n", Edges: "a-b"},
	{Name: "header in a comment", Text: "# ToNodeId\tFromNodeId\tSign\n1\t2\t-1\n", Edges: "2-1{'Sign': -1}", Warning: "--weight Sign"},
	{Name: "repeated column", Text: "source,target,x,x\n", Error: `:1: two columns have the name "x"`},
	{Name: "too many cells", Text: "source,target,weight\na,b,1,5\n", Error: ":2: the row has 4 columns and the header 3"},
	{Name: "no source column", Text: "Target,Weight\nb,1\n", Error: "--source-column"},
	{Name: "node table", Text: "node,community,bridge,bridgeTo\n1,0,false,\n", Error: "table of nodes"},
	{Name: "Gephi's node table", Text: "Id,Label\na,Ann\n", Error: "table of nodes"},
	{Name: "adjacency list", Text: "1 2 3 4\n2 3 4\n3 4\n", Error: "--from adjlist"},
	{Name: "unquoted spaces", Text: "Rome Paris\nNew York Rome\n", Error: `:2: the third column holds "Rome"`},
	{Name: "names that are tuples", Text: "(0, 0)\t(0, 1)\n(0, 1)\t(1, 1)\n", Edges: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
	{Name: "arrows", Text: "1 -- 2\n2 -- 3\n", Error: "--target-column 3"},
	{Name: "header in another language", Text: "Quelle;Ziel;Gewicht\na;b;2\n", Edges: "a-b{'Gewicht': 2}", Warning: "--weight Gewicht"},
}

var valueCases = []formattest.Case{
	{Name: "some weights", Text: "1 2 0.5\n2 3\n3 1 6e-07\n", Edges: "1-2{'weight': 0.5} 2-3 3-1{'weight': 6e-07}"},
	{Name: "decimal commas", Text: "source;target;weight;km\na;b;1,5;2,25\nb;c;1.200,5;3\n", Edges: "a-b{'weight': 1.5, 'km': 2.25} b-c{'weight': 1200.5, 'km': 3}"},
	{Name: "decimal commas without a header", Text: "a;b;1,5\nb;c;2,5\n", Edges: "a-b{'weight': 1.5} b-c{'weight': 2.5}"},
	{Name: "decimal commas after blanks", Text: "a b 1,5\nb c 2\n", Edges: "a-b{'weight': 1.5} b-c{'weight': 2}"},
	{Name: "thousands", Text: "a,b,\"1,200\"\nb,c,0.5\n", Edges: "a-b{'weight': 1200} b-c{'weight': 0.5}"},
	{Name: "ambiguous comma", Text: "a,b,\"1,200\"\n", Error: ":1: the comma in the weight \"1,200\" could be"},
	{Name: "ambiguous point", Text: "a;b;1.200\nb;c;12\n", Edges: "a-b{'weight': 1.2} b-c{'weight': 12}", Warning: "--decimal comma"},
	{Name: "comma by flag", Text: "a,b,\"1,200\"\n", Options: options{Decimal: ","}, Edges: "a-b{'weight': 1.2}"},
	{Name: "both marks", Text: "a;b;0.5\nb;c;1,5\n", Error: ":2: the weight \"1,5\" does not fit"},
	{Name: "types", Text: "source,target,a,b,c,d,e\nx,y,TRUE,007,\"5\",Nan,\"\"\n", Edges: "x-y{'a': True, 'b': '007', 'c': '5', 'd': 'Nan', 'e': ''}"},
	{Name: "all in quotes", Text: "\"source\",\"target\",\"n\",\"m\"\n\"x\",\"y\",\"5\",\"\"\n", Edges: "x-y{'n': 5}"},
	{Name: "negative weight", Text: "1 2 1\n2 3 -1\n", Error: `:2: the edge between "2" and "3" has the weight -1`},
	{Name: "NaN weight", Text: "a b 1\nb c nan\n", Error: `:2: the edge between "b" and "c" has the weight NaN`},
	{Name: "word for a weight", Text: "a,b,1\nb,c,n/a\n", Error: `:2: the edge between "b" and "c" has the weight "n/a"`},
	{Name: "ignored weight", Text: "a b -1\n", Options: options{Unweighted: true}, Edges: "a-b{'weight': -1}"},
	{Name: "named weight", Text: "source,target,Calls\na,b,3\n", Options: options{Weight: "calls"}, Edges: "a-b{'calls': 3}"},
	{Name: "numbered weight", Text: "a b 1 9\n", Options: options{Weight: "4"}, Edges: "a-b{'column3': 1, 'weight': 9}"},
	{Name: "weight of Neo4j", Text: "source,target,weight:float\na,b,3\n", Edges: "a-b{'weight:float': 3}", Warning: "--weight 'weight:float'"},
	{Name: "weight in a dict in capitals", Text: "a b {'Edge Weight': 3}\n", Edges: "a-b{'Edge Weight': 3}", Warning: `--weight 'Edge Weight' would`},
	{Name: "numbered weight with a name", Text: "source,target,km\na,b,3\n", Options: options{Weight: "3"}, Edges: "a-b{'km': 3}"},
	{Name: "faulty numbered weight", Text: "source,target,km\na,b,far\n", Options: options{Weight: "3"}, Error: `has the km "far"`},
	{Name: "absent weight", Text: "source,target,km\na,b,3\n", Options: options{Weight: "calls"}, Error: "the edges have: km"},
	{Name: "value", Text: "source,target,value\na,b,3\n", Edges: "a-b{'value': 3}", Warning: "--weight value"},
	{Name: "count", Text: "source,target,Count\na,b,3\n", Edges: "a-b{'Count': 3}", Warning: "--weight Count"},
	{Name: "four columns", Text: "1,2,5,9\n", Edges: "1-2{'weight': 5, 'column4': 9}", Warning: "column 3 of 4"},
	{Name: "dict", Text: `a b {'weight': np.float64(2.5), "c": '#f  0', 1: (None, True), 's': {1, 2}, 'd': {'e': u'\xe9\ud83d\ude00'}}`,
		Edges: `a-b{'weight': 2.5, 'c': '\x23f \x200', '1': [None, True], 's': [1, 2], 'd': {'e': 'é😀'}}`},
	{Name: "dict between commas", Text: "a,b,{'x': 1, 'y': [1, 2]}\nb,c,{}\n", Edges: "a-b{'x': 1, 'y': [1, 2]} b-c"},
	{Name: "cut dict", Text: "a b {}\nb c {'weight': 2\n", Error: ":2: the edge's dict ends where"},
	{Name: "faulty dict", Text: "a b {'weight' 2}\n", Error: `:1: the edge's dict has "2}" where ':' should be`},
	{Name: "deep dict", Text: "a b {'x': " + strings.Repeat("[", 300) + "}\n", Error: ":1: the nesting is deeper than the limit of 200"},
}

var preambleCases = []formattest.Case{
	{Name: "SNAP", Text: "# Directed graph: x.txt\n# FromNodeId\tToNodeId\n1\t2\n", Edges: "1>2"},
	{Name: "direction by flag", Text: "1 2\n", Options: options{Direction: formats.Directed}, Edges: "1>2"},
	{Name: "Gephi's type", Text: "Source,Target,Type\na,b,directed\n", Edges: "a>b"},
	{Name: "mixed types", Text: "Source,Target,Type\na,b,Undirected\nb,c,Directed\n", Edges: "a>b{'directed': False} b>c"},
	{Name: "type of another kind", Text: "Source,Target,Type\na,b,friend\n", Edges: "a-b{'Type': 'friend'}"},
	{Name: "KONECT", Text: "% asym posweighted\n% 1 2 2\n1 2 3 1300000000\n", Edges: "1>2{'weight': 3, 'time': 1300000000}"},
	{Name: "bipartite KONECT", Text: "% bip unweighted\n1 1\n2 1\n", Edges: "L1-R1 L2-R1"},
	{Name: "short KONECT", Text: "% sym unweighted\n% 2 3 3\n1 2\n", Edges: "1-2", Warning: "truncated"},
	{Name: "counts", Text: "3\n2\n1\t2\n2\t1\n2\t3\n3\t2\n", Edges: "1-2 2-1 2-3 3-2"},
	{Name: "count of nodes", Text: "3\n1 2\n2 3\n", Edges: "1-2 2-3"},
	{Name: "counted isolated nodes", Text: "5\n1\n1 2\n", Edges: "1-2", Warning: "counts 5 nodes"},
	{Name: "partition", Text: "1\n1\n2\n", Error: "as in a partition"},
	{Name: "wrong counts", Text: "3\n9\n1 2\n", Error: "truncated"},
	{Name: "counts on one line", Text: "4 3\n0 1\n1 2\n2 3\n", Edges: "4-3 0-1 1-2 2-3", Warning: "--header yes"},
	{Name: "skipped counts", Text: "2 2 1\n1 2 7\n", Options: options{Header: formats.HeaderPresent}, Edges: "1-2{'weight': 7}"},
	{Name: "too many nodes", Text: "1 2\n2 3\n3 4\n", Options: options{MaxNodes: 3}, Error: ":3: there are more nodes than the limit of 3"},
	{Name: "too many edges", Text: "1 2\n2 3\n3 4\n", Options: options{MaxEdges: 2}, Error: ":3: there are more edges than the limit of 2"},
}

func TestSeparators(t *testing.T) { dicts.Run(t, separatorCases) }
func TestHeaders(t *testing.T)    { csv.Run(t, headerCases) }
func TestValues(t *testing.T)     { dicts.Run(t, valueCases) }
func TestPreambles(t *testing.T)  { dicts.Run(t, preambleCases) }

func TestRowNumbersGetAWarning(t *testing.T) {
	var text strings.Builder
	for i := range 12 {
		fmt.Fprintf(&text, "%d,%d,%d\n", i, 20+i%3, 30+i%4)
	}
	if _, info, err := formats.ReadGraph(t.Context(), strings.NewReader(text.String()), options{}); err != nil || !strings.Contains(fmt.Sprint(info.Warnings), "column 2 and column 3 could be") {
		t.Errorf("got %v, %v", info, err)
	}
}

func FuzzEdgeList(f *testing.F) {
	dicts.Fuzz(f, slices.Concat(separatorCases, valueCases, preambleCases))
}

func FuzzEdgeTable(f *testing.F) {
	csv.Fuzz(f, slices.Concat(headerCases, valueCases))
}
