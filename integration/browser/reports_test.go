package browser_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/binary"
)

const markup = `</script></svg><img src=x onerror=console.log(1)>`

// A folder is where the reports are made.
type folder struct {
	dir     string
	commtag *binary.Binary
}

func (f folder) run(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	cmd := f.commtag.Command(t.Context(), nil, args...)
	cmd.Dir, cmd.Stdin = f.dir, strings.NewReader(stdin)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func (f folder) write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func (f folder) read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(f.dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// small has two triangles with Zoë between them. Ed has moved, Zoë is new, and community 5 has vanished.
func (f folder) small(t *testing.T) {
	edges := "source\ttarget\nAnn\tBob\nBob\tCy\nAnn\tCy\nCy\tZoë\nZoë\tDee\nDee\tEd\nEd\t" + markup + "\nDee\t" + markup + "\n"
	f.write(t, "small.tsv", edges)
	f.write(t, "old.csv", "node,community\nAnn,7\nBob,7\nCy,7\nDee,3\nEd,7\nFay,5\nGus,5\n")
	f.run(t, "", "detect", "small.tsv", "--previous", "old.csv", "-o", "small.html", "-o", "small.csv")
}

// described has two cliques of ten, with captions and a topic each.
func (f folder) described(t *testing.T) {
	edges, nodes := "k0 k10\n", "id,name,topic\n"
	names := map[int]string{1: "United_States", 2: "Łódź", 11: markup}
	for v := range 20 {
		for w := v / 10 * 10; w < v; w++ {
			edges += fmt.Sprintf("k%d k%d\n", v, w)
		}
		nodes += fmt.Sprintf("k%d,%s,%s\n", v, names[v], []string{"places", "<b>tags"}[v/10])
	}
	f.write(t, "nodes.csv", nodes)
	f.run(t, edges, "detect", "-", "--nodes", "nodes.csv", "--caption", "name", "--describe", "topic:category", "-o", "described.html")
}

// crowded has two communities of a thousand.
func (f folder) crowded(t *testing.T) {
	var edges strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for v := range 2000 {
		fmt.Fprintf(&edges, "person%d person%d\n", v, v/1000*1000+(v+1)%1000)
		fmt.Fprintf(&edges, "person%d person%d\n", v, v/1000*1000+random.IntN(1000))
	}
	f.run(t, edges.String(), "detect", "-", "--algorithm", "components", "-o", "crowded.html")
}

// levels has too many nodes to draw: a ring of a thousand cliques of five.
func (f folder) levels(t *testing.T) {
	f.run(t, "", "generate", "ring", "--cliques", "1000", "--size", "5", "-o", "small-ring.txt")
	f.run(t, "", "detect", "small-ring.txt", "-o", "levels.html")
}
