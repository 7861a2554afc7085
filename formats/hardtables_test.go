package formats_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

// settled are the flags under which the files that draw a doubt give the right graph.
var settled = map[string]string{
	"contacts_tij.dat": "--source-column 2 --target-column 3", "edge_index_2xE.csv": "--layout transposed",
	"headerless_year.csv": "--unweighted", "incidence.csv": "--bipartite", "list_cell.csv": "--layout lists",
	"na_ends.csv": "--missing-ends drop", "ratings.csv": "--bipartite",
	"sif_saved_as_text.txt": "--source-column 1 --target-column 3", "triples.tsv": "--source-column 1 --target-column 3",
}

// kinds are what the errors must call the files that are not read.
var kinds = map[string]string{
	"dimacs.col": "DIMACS", "dimacs_plain.clq": "DIMACS", "markdown.md": "Markdown", "metis.graph": "METIS",
	"nodes_id_name.csv": "--nodes", "ntriples.nt": "N-Triples", "trivial.tgf": "TGF", "ucinet_dl.txt": "UCINET",
}

// TestHardTables reads exports that are easy to misread. Each must be read right, draw a
// doubt that its flags settle, or be refused by name, also without its file's name.
func TestHardTables(t *testing.T) {
	var files map[string]struct {
		Must         string
		Nodes, Edges int
	}
	text, err := os.ReadFile("testdata/tables/expected.json")
	if err := errors.Join(err, json.Unmarshal(text, &files)); err != nil || len(files) == 0 {
		t.Fatal("no files:", err)
	}
	for file, want := range files {
		for _, name := range []string{file, "stdin"} {
			t.Run(file+" as "+name, func(t *testing.T) {
				read := func(flags string) (*graph.Graph, *formats.Info, error) {
					opt := optionsOf(t, "--strict "+flags)
					opt.Name = name
					return formats.ReadGraphFile(formattest.Context(t), filepath.Join("testdata/tables", file), opt)
				}
				g, info, err := read("")
				if want.Must != "read" {
					if words := settled[file] + kinds[file]; words == "" || !strings.Contains(formattest.Message(err), words) {
						t.Fatalf("got the error %q, want one with %q", formattest.Message(err), words)
					}
					if want.Must == "name" {
						return
					}
					g, info, err = read(settled[file])
				}
				if err != nil {
					t.Fatal(formattest.Message(err))
				}
				if g.Order() != want.Nodes || g.Size() != want.Edges {
					t.Errorf("got %d nodes and %d edges, read as %v; want %+v", g.Order(), g.Size(), info.Reading, want)
				}
			})
		}
	}
}

func TestNamesAndWeightsOfHardTables(t *testing.T) {
	for _, c := range []struct{ file, flags, reading, firstEdge string }{
		{"email_log.csv", "", "From → To, unweighted", "Ada-Ben"},
		{"string_web.tsv", "--weight combined_score", "node1 → node2, weighted by combined_score", "Ada-Ben:0.3"},
		{"cytoscape_wrong_for.graphml", "--name-attribute name", "nodes named by name, weighted by weight", "Ada-Ben:3"},
		{"graphtool_hex.graphml", "", "weighted by weight", "n0-n1:3"},
		{"igraph_double_names.graphml", "", "nodes named by name, weighted by weight", "1347790-1347791:3"},
		{"matrix_R_table.txt", "", "an adjacency matrix, weighted by the entries", "Ada-Ben:3"},
		{"ratings.csv", "--bipartite --weight rating", "userId → movieId, bipartite, weighted by rating", "movieId:1-userId:1:4"},
	} {
		text, err := os.ReadFile(filepath.Join("testdata/tables", c.file))
		mustSucceed(t, err)
		_, info, err := formats.ReadGraph(t.Context(), bytes.NewReader(text), optionsOf(t, c.flags))
		mustSucceed(t, err)
		if edges, _ := readStrictly(t, string(text), c.flags); info.Reading.String() != c.reading || !strings.HasPrefix(edges, c.firstEdge+" ") || len(info.Warnings) > 0 {
			t.Errorf("%s: read as %v, with the edges %s and the warnings %q", c.file, info.Reading, edges, info.Warnings)
		}
	}
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"% note\n4 4\n2 4\n1 3\n2 4\n1 3\n":                     "METIS",
		"3 2 001\n2 5\n1 5 3 7\n2 7\n":                          "METIS",
		"4 2 10\n7 2\n7 1 4\n7\n7 2\n":                          "METIS",
		"c roads\nc\np sp 3 2\na 1 2 7\na 2 3 1\n":              "DIMACS",
		"1 First node\n2 Second node\n#\n1 2 An edge\n":         "TGF",
		"1\n2\n#\n1 2\n":                                        "TGF",
		"dl\nn = 3, format = fullmatrix\ndata:\n":               "UCINET",
		"@prefix ex: <http://example.org/> .\nex:a ex:p ex:b .": "Turtle",
		"# Edges\n\nfrom | to\n:-- | --:\na | b\n":              "Markdown",
		"+---+---+\n| a | b |\n+---+---+\n":                     "database shell",
		" from | to\n------+----\n a    | b\n":                  "database shell",
		"nodedef>name VARCHAR\na\n":                             "GDF",
		"a pp b c\nb pp c\nc pp d\nd pp a\n":                    "SIF",
		"LEDA.GRAPH\nstring\n":                                  "LEDA",
		"graph TD\n  a --> b\n":                                 "Mermaid",
		"CREATE (a:Person {name: 'Ann'})\n":                     "Cypher",
		"INSERT INTO knows VALUES (1, 2);\n":                    "SQL",
		"<?xml version=\"1.0\"?>\n<gxl>":                        "GXL",
		"<html lang=en>\n<body x>\n":                            "HTML",
		"[(1, 2),\n(2, 3)]\n":                                   "JSON",
		"(1, 2)\n(2, 3)\n":                                      "tuples",
		"SQLite format 3\x00":                                   "SQLite",
		"\x93NUMPY\x01\x00":                                     "NumPy",
	} {
		if _, message := readStrictly(t, text, ""); !strings.Contains(message, want) || strings.Contains(message, "--") {
			t.Errorf("%q: got %q, want %s and no remedy", text, message, want)
		}
	}
}

func TestNodeTables(t *testing.T) {
	const edges = "from,to\n1,2\n2,3\n"
	const plain = `graph|1{"name":"Ann"}|2{"name":"Bo"}|3{"name":"Cy"}|1-2|2-3`
	for _, c := range []struct{ name, nodes, nameBy, want string }{
		{"isolated node", "id,age\n3,30\n2,\n1,1.5\n4,x\n", "", `graph|3{"age":30}|2|1{"age":1.5}|4{"age":"x"}|1-2|2-3`},
		{"ids further right", "name;Nummer\nAnn;1\nBo;2\nCy;3\n", "", plain},
		{"index of pandas", ",id,name\n0,1,Ann\n1,2,Bo\n2,3,Cy\n", "", plain},
		{"no header", "1 Ann\n2 Bo\n3 Cy\n", "column2", `graph|Ann{"column2":"Ann"}|Bo{"column2":"Bo"}|Cy{"column2":"Cy"}|Ann-Bo|Bo-Cy`},
		{"equal names", "id,name\n1,Ann\n2,Bo\n3,Ann\n", "name", `the nodes "1" and "3" would both be "Ann"`},
		{"missing name", "id,name\n1,Ann\n2,Bo\n", "name", `the node "3" has no text or number there`},
		{"unknown attribute", "id,name\n1,Ann\n", "title", `--name-attribute is "title", but the nodes have: name`},
		{"repeated row", "id,name\n1,Ann\n2,Bo\n3,Cy\n1,Al\n", "", `an earlier row were skipped (1 row, on line 5), such as "1"`},
		{"another graph", "id,name\n7,Ann\n", "", "no row of a table of nodes is about an end"},
	} {
		path := filepath.Join(t.TempDir(), "nodes.csv")
		mustSucceed(t, os.WriteFile(path, []byte(c.nodes), 0o600))
		opt := formats.ReadOptions{Nodes: []string{path}, NameAttribute: c.nameBy, Strict: true}
		d, _, err := formats.ReadDocument(t.Context(), strings.NewReader(edges), opt)
		if err == nil && formattest.Describe(d) != c.want {
			t.Errorf("%s: got %s, want %s", c.name, formattest.Describe(d), c.want)
		} else if err != nil && !strings.Contains(formattest.Message(err), c.want) {
			t.Errorf("%s: got the error %s, want %s", c.name, formattest.Message(err), c.want)
		}
		formattest.Format{Name: "gml"}.Check(t, edges, opt)
	}
}
