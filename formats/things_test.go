package formats_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
)

func TestATableOfNodesNeedNotListWhatIsLeftOut(t *testing.T) {
	nodes := filepath.Join(t.TempDir(), "nodes.csv")
	if err := os.WriteFile(nodes, []byte("id,age\nann,30\nbob,40\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const edges = "source,target,type\nann,tea,BOUGHT\nbob,tea,BOUGHT\nann,phone,USED\n"
	for source, want := range map[string][]string{
		edges:                     nil,
		edges + "cy,tea,BOUGHT\n": {`the edges name nodes that the file does not list (1, such as "cy"); they are added`},
	} {
		_, info, err := formats.ReadGraph(t.Context(), strings.NewReader(source), formats.ReadOptions{Via: []string{"BOUGHT"}, Nodes: []string{nodes}})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(info.Warnings, want) {
			t.Errorf("got the warnings %q, want %q", info.Warnings, want)
		}
	}
}
