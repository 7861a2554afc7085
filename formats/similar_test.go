package formats_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/value/vector"
)

type embeddedNode struct {
	ID     string    `parquet:"id"`
	Note   string    `parquet:"note"`
	Vector []float32 `parquet:"vector,list"`
	Tags   []int32   `parquet:"tags,list"`
}

func TestEmbeddingsArePackedAlikeFromParquetAndText(t *testing.T) {
	var nodes []embeddedNode
	csv := "id,vector\n"
	for v := range 300 {
		node := embeddedNode{ID: fmt.Sprint("n", 299-v), Note: "two\nlines", Tags: []int32{1, 2}}
		for i := 0; i < 50 && v%7 != 3; i++ {
			node.Vector = append(node.Vector, float32((v*31+i*i)%97-48)/99)
		}
		nodes = append(nodes, node)
		csv += fmt.Sprintf("%s,%v\n", node.ID, node.Vector)
	}
	var table bytes.Buffer
	if err := parquet.Write(&table, nodes, parquet.PageBufferSize(1000), parquet.MaxRowsPerRowGroup(128)); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{"nodes.parquet": table.Bytes(), "nodes.csv": []byte(csv)} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		for source, opt := range map[string]formats.ReadOptions{string(content): {}, "n1 n2\n": {Nodes: []string{path}}} {
			opt.SimilarBy = []string{"vector"}
			g, info, err := formats.ReadGraph(t.Context(), strings.NewReader(source), opt)
			if err != nil || g.Order() != len(nodes) {
				t.Fatalf("%s: %v", name, err)
			}
			var reader vector.Reader
			for row, node := range nodes {
				v := info.Order[row]
				got, _ := info.NodeValues["vector"][v].(*vector.Packed)
				if g.Key(int(v)).String() != node.ID || (got == nil) != (node.Vector == nil) ||
					got != nil && !reflect.DeepEqual(got, vector.Pack(reader.List(node.Vector))) {
					t.Fatalf("%s: the node %s has %v", name, node.ID, got)
				}
			}
		}
	}
}

func TestAnEmbeddingPastTheLimitEndsTheReading(t *testing.T) {
	table := "id,vector\na,[" + strings.Repeat("1 ", vector.MaxLength+1) + "]\nb,\"never closed"
	_, _, err := formats.ReadGraph(t.Context(), strings.NewReader(table), formats.ReadOptions{SimilarBy: []string{"vector"}})
	if want := `the node "a": the embedding has 4097 numbers, and the limit is 4096`; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}
