package neo4j_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/graph"
	"github.com/commtag/commtag/internal/testenv/neo4jtest"
)

// adminImport returns a server of its own, which neo4j-admin has filled.
func adminImport(t *testing.T, args ...string) *neo4jtest.Server {
	t.Helper()
	if testing.Short() {
		t.Skip("needs neo4j-admin, which -short does not run")
	}
	s, err := neo4jtest.Start(t.Context(), neo4jtest.Options{Import: args})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func writeForAdmin(t *testing.T, d *graph.Document) (nodes, relationships, warnings string) {
	t.Helper()
	dir := t.TempDir()
	for _, format := range []string{"neo4j-admin-nodes", "neo4j-admin"} {
		lost, err := formats.WriteDocumentFile(t.Context(), filepath.Join(dir, format+".csv"), d, formats.WriteOptions{Format: format})
		if err != nil {
			t.Fatal(err)
		}
		warnings += strings.Join(lost, "\n")
	}
	return filepath.Join(dir, "neo4j-admin-nodes.csv"), filepath.Join(dir, "neo4j-admin.csv"), warnings
}

// neo4j-admin loads a set of files, and beside it what we make of them by reading
// and writing. The two halves of the database must be the same.
func TestWeReadFilesAsNeo4jAdminDoes(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"actors.csv": `actorId:ID(Actor),name,age:int,height:float,alive:boolean,:LABEL,aliases:string[],scores:double[],note:IGNORE,born:date,` +
			`seen:datetime{timezone:Europe/Stockholm},lunch:localtime,pause:duration,home:point{crs:WGS-84},spots:point[],raw:byte[],days:date[]` + "\n" +
			`1,"Ada, ""A""",007,1.5,true,Actor;Owner,a;b c,1;2.5,x,1990-02-03,2018-05-10T10:30,12:30:15,P1DT2H,"{latitude:1.5, longitude:2.5}","{x:1,y:2,z:3};{x:4,y:5,z:6}",1;-2,2020-01-01;2021-02-03` + "\n" +
			`2,"",,,no,Actor,,,,,2018-05-10T10:30:00+09:00,,,"{x:3,y:4}",,,` + "\n" +
			"#3,=1+1,,,,Actor\n",
		"films.csv": ":ID(Film){label:Film},title,labels:int,:LABEL\n1,Soup,5,Film\n2,42,,Film\n",
		"roles.csv": ":START_ID(Actor),weight:int,:END_ID(Film),:TYPE,type,since:localdatetime\n1,3,1,PLAYS_IN,lead,2020-01-02T03:04:05\n2,,1,PLAYS_IN,,\n#3,1,2,DIRECTS,,\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	// The last actor has a short row, which neo4j-admin accepts.
	d, info, err := formats.ReadDocumentFile(t.Context(), dir, formats.ReadOptions{Strict: true, ShortRows: "keep"})
	if err != nil || info.Warnings != nil {
		t.Fatal(err, info)
	}
	nodes, relationships, _ := writeForAdmin(t, d)
	s := adminImport(t, "--nodes=zTheirs="+filepath.Join(dir, "actors.csv"), "--nodes=zTheirs="+filepath.Join(dir, "films.csv"),
		"--relationships="+filepath.Join(dir, "roles.csv"), "--nodes=zOurs="+nodes, "--relationships="+relationships)

	theirs := strings.Join(s.Dump(t, "zOurs"), "\n")
	ours := strings.ReplaceAll(strings.Join(s.Dump(t, "zTheirs", "id"), "\n"), "zOurs", "zTheirs")
	own := func(dump string) []string {
		return slices.DeleteFunc(strings.Split(dump, "\n"), func(line string) bool { return !strings.HasPrefix(line, "(") })
	}
	if !slices.Equal(own(ours), own(theirs)) || len(own(theirs)) != 5+3 {
		t.Errorf("from our files:\n%s\nfrom the originals:\n%s", ours, theirs)
	}
}

func TestNeo4jAdminReadsWhatWeWrite(t *testing.T) {
	attrs := func(pairs ...any) (a graph.Attrs) {
		for pair := range slices.Chunk(pairs, 2) {
			a.Set(pair[0].(string), pair[1])
		}
		return a
	}
	nodes, relationships, warnings := writeForAdmin(t, &graph.Document{
		Nodes: []graph.Node{
			{Name: "1", Attrs: attrs("id", "own", "text", "two\nlines, \"quoted\" \\ é ", "a:b(c)", 1, "bridgeTo", []int{2, 5}, "mixed", 1, "parts", []string{"a;b"})},
			{Name: "2", Attrs: attrs("text", "=1+1", "mixed", map[string]int{"x": 1}, "bridge", false)},
			{Name: "3"},
		},
		Edges: []graph.Edge{{Source: 0, Target: 1, Attrs: attrs("weight", 2)}, {Source: 1, Target: 1, Attrs: attrs("weight", 1e-7, "type", "LIKES IT")}},
	})
	for _, want := range []string{"--multiline-fields=true", `"id"`, `"mixed", "parts"`, "undirected"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("the warnings lack %s: %s", want, warnings)
		}
	}
	s := adminImport(t, "--multiline-fields=true", "--nodes="+nodes, "--relationships="+relationships)
	first := `(:Node {a_b_c_: 1, bridgeTo: [2, 5], id: 1, mixed: "1", original_id: "own", parts: "[\"a;b\"]", text: "two\nlines, \"quoted\" \\ é "})`
	second := `(:Node {bridge: false, id: 2, mixed: "{\"x\":1}", text: "=1+1"})`
	want := []string{first, first + "-[:LINK {weight: 2.0}]->" + second, second, second + "-[:LIKES IT {weight: 1e-07}]->" + second, "(:Node {id: 3})"}
	if got := s.Dump(t); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
