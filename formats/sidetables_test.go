package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
)

// Every kind of table beside a graph accounts for its rows in the same words.
func TestSideTablesAccountForEveryRow(t *testing.T) {
	const edges = "source,target\nAnn,Bo\nBo,Cy\n"
	g := isolatedNodes(t, "Ann", "Bo", "Cy")
	readers := map[string]func(path string, strict bool) ([]string, error){
		"nodes": func(path string, strict bool) ([]string, error) {
			_, info, err := formats.ReadGraph(formattest.Context(t), strings.NewReader(edges), formats.ReadOptions{Nodes: []string{path}, Strict: strict})
			if err != nil {
				return nil, err
			}
			return info.Warnings, nil
		},
	}
	for name, oneValue := range map[string]bool{"communities": false, "values": true} {
		readers[name] = func(path string, strict bool) ([]string, error) {
			table, err := formats.ReadTableFile(formattest.Context(t), path, g, formats.TableOptions{OneValue: oneValue, Strict: strict})
			if err != nil {
				return nil, err
			}
			return table.Warnings, nil
		}
	}
	const all = "Ann,x\nBo,y\nCy,y\n"
	for _, c := range []struct {
		name, text, warning string
		stops               bool
	}{
		{"clean", "node,camp\n" + all, "", false},
		{"empty last cell", "node,camp\nAnn,\nBo,y\nCy,y\n", "", false},
		{"note", "# a note\nnode,camp\n# another, too\n" + all, "", false},
		{"unmatched first", "node,camp\nAnne,z\n" + all, `(1 row, on line 2), such as "Anne"`, false},
		{"unmatched last", "node,camp\n" + all + "Di,z\nEd,z\n", `(2 rows, from line 5 on), such as "Di"`, false},
		{"unmatched below unknown titles", "who,camp\nAnne,z\n" + all, `(1 row, on line 2), such as "Anne"`, false},
		{"unmatched first without a header", "Anne,z\n" + all, `line 1 ("Anne", "z") names no node`, false},
		{"unmatched first among numbers", "Anne,3\nAnn,1\nBo,2\nCy,2\n", `(1 row, on line 1), such as "Anne"`, false},
		{"short first", "node,camp\nAnn\nBo,y\nCy,y\n", "fewer than 2 cells were read like the others (1 row, on line 2)", true},
		{"short last", "node,camp\nAnn,x\nBo,y\nCy", "fewer than 2 cells were read like the others (1 row, on line 4)", true},
		{"no node", "node,camp\n,x\n" + all, "no node in column 1 were skipped (1 row, on line 2)", true},
		{"comment mark", "node,camp\n" + all + "#go,x\n", "skipped as comments (1 row, on line 5)", true},
		{"above the header", "Di,x\nnode,camp\n" + all, "skipped as a title (1 row, on line 1)", true},
	} {
		path := filepath.Join(t.TempDir(), "t.csv")
		mustSucceed(t, os.WriteFile(path, []byte(c.text), 0o600))
		for reader, read := range readers {
			warnings, err := read(path, false)
			got := strings.Join(warnings, "\n")
			if err != nil || !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
				t.Errorf("%s as %s: got %q, %v; want %q", c.name, reader, got, err, c.warning)
			}
			if _, err := read(path, true); (err != nil) != c.stops {
				t.Errorf("%s as %s, strictly: got %v", c.name, reader, err)
			}
		}
	}
}

func TestValuesOfSideTables(t *testing.T) {
	const own = "node,community,bridge,bridgeTo,communities,bridgeScore,innerShare\na,4,false,,4,0.1,0.9\nb,5,true,4,5,0.5,0.5\n"
	values := formats.TableOptions{OneValue: true}
	for _, c := range []struct {
		name, text string
		opt        formats.TableOptions
		want       string // communities and labels, or part of the error
	}{
		{"zeros", "node,tenant\na,007\nb,7\n", values, "[0 1] [007 7]"},
		{"plus", "node,tenant\na,+44\nb,44\n", values, "[0 1] [+44 44]"},
		{"zeros alone", "node,tenant\na,007\nb,008\n", values, "[0 1] [007 008]"},
		{"versions", "node,tenant\na,1.0\nb,1\n", values, "[1 0] [1 1.0]"},
		{"communities with zeros", "node,community\na,007\nb,7\n", formats.TableOptions{}, "[0 1] [007 7]"},
		{"communities as reals", "node,community\na,7.0\nb,7\n", formats.TableOptions{}, "[7 7] []"},
		{"case", "node,camp\na,north\nb,North\n", values, "look alike"},
		{"case confirmed", "node,camp\na,north\nb,North\n", formats.TableOptions{OneValue: true, CommunityColumn: "camp"}, "[1 0] [North north]"},
		{"two columns", "node,tenant,community\na,1,8\nb,2,9\n", values, "--community-column tenant takes the second"},
		{"two columns settled", "node,tenant,community\na,1,8\nb,2,9\n", formats.TableOptions{OneValue: true, CommunityColumn: "tenant"}, "[1 2] []"},
		{"own table as groups", own, values, "[4 5] []"},
		{"own table beside another", own, formats.TableOptions{NodeColumn: "2", CommunityColumn: "3", Separator: ";", Header: formats.HeaderAbsent}, "[4 5] []"},
		{"own table beside a title", own, formats.TableOptions{CommunityColumn: "tenant"}, "[4 5] []"},
		{"added column", "node,community,bridge,team\na,4,false,1\nb,5,false,2\n", formats.TableOptions{CommunityColumn: "team"}, "[1 2] []"},
		{"added column in an earlier result", "node,community,bridge,team\na,4,false,1\nb,5,false,2\n",
			formats.TableOptions{CommunityColumn: "team", Previous: true}, "[4 5] []"},
	} {
		c.opt.Strict = true
		table, err := formats.ReadTable(t.Context(), strings.NewReader(c.text), isolatedNodes(t, "a", "b"), c.opt)
		got := formattest.Message(err)
		if err == nil {
			got = fmt.Sprint(table.Community, table.Labels)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestSideTablesOfABipartiteGraph(t *testing.T) {
	path := filepath.Join(t.TempDir(), "users.csv")
	mustSucceed(t, os.WriteFile(path, []byte("age,User\n30,1\n40,2\n50,3\n"), 0o600))
	opt := formats.ReadOptions{Bipartite: true, Nodes: []string{path}, NodeAttrs: []string{"age", "bipartite"}, Strict: true}
	g, info, err := formats.ReadGraph(t.Context(), strings.NewReader("user,film\n1,1\n2,1\n"), opt)
	mustSucceed(t, err)
	if got := fmt.Sprint(g.Key(3), info.NodeValues); got != "user:3 map[age:[<nil> 30 40 50] bipartite:[1 0 0 0]]" {
		t.Errorf("got %s", got)
	}
	table, err := formats.ReadTable(t.Context(), strings.NewReader("user,team\n1,8\n2,9\n"), g, formats.TableOptions{})
	if err != nil || fmt.Sprint(memberships(table)) != "[[] [8] [9] []]" {
		t.Errorf("got %+v, %v", table, err)
	}
}
