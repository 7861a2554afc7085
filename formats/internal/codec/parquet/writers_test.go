package parquet_test

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	pq "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	pqformat "github.com/parquet-go/parquet-go/format"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

func TestDecimalsKeepTheirDigits(t *testing.T) {
	type row struct {
		Source [16]byte `parquet:"source,decimal(9:38)"`
		Target [16]byte `parquet:"target,decimal(9:38)"`
		Weight [16]byte `parquet:"weight,decimal(9:38)"`
	}
	edge := func(source, target, weight string) string {
		var cells [3][16]byte
		for i, text := range []string{source, target, weight} {
			x, _ := new(big.Rat).SetString(text + "e9")
			new(big.Int).Mod(x.Num(), new(big.Int).Lsh(big.NewInt(1), 128)).FillBytes(cells[i][:])
		}
		return file([]row{{cells[0], cells[1], cells[2]}})
	}
	type floats struct{ Source, Target float64 }
	format.Run(t, []formattest.Case{
		{Name: "19 digits", Text: edge("1234567890123456789", "-1234567890123456788", "2"), Edges: "1234567890123456789--1234567890123456788{'weight': 2.0}"},
		{Name: "beyond 64 bits", Text: edge("100000000000000000000001", "100000000000000000000000", "0.5"),
			Edges: "100000000000000000000001-100000000000000000000000{'weight': 0.5}"},
		{Name: "fractions", Text: edge("9007199254740993", "123456789012345678.5", "1234567.25"), Edges: "9007199254740993-123456789012345678.5{'weight': 1234567.25}"},
		{Name: "rounded by the writer", Text: file([]floats{{1, 1e18}}), Edges: "1-1e+18", Warning: "different ids may have become one"},
	})
}

// changed returns a file of one edge with a footer that has been changed, as a struct and then as bytes.
func changed(change func(*pqformat.FileMetaData), replacements ...string) string {
	model := file([]pair{{1, 2}}, pq.KeyValueMetadata("key", "value"))
	f, err := pq.OpenFile(strings.NewReader(model), int64(len(model)))
	if err != nil {
		panic(err)
	}
	change(f.Metadata())
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), f.Metadata())
	if err != nil || len(replacements) > 0 && !strings.Contains(string(footer), replacements[0]) {
		panic(fmt.Sprint("nothing to replace, or ", err))
	}
	return withFooter([]byte(model[4:]), []byte(strings.NewReplacer(replacements...).Replace(string(footer))))
}

func TestUnusualWriters(t *testing.T) {
	type nested struct{ Deep []struct{ Items []int64 } }
	type narrow struct {
		Source int32 `parquet:"source"`
		Target int32 `parquet:"target"`
	}
	// A block of 128 values in one miniblock, whose differences have 33 bits.
	wide := append([]byte{0x80, 1, 1, 2, 0, 0, 33}, make([]byte, 128*33/8)...)
	format.Run(t, []formattest.Case{
		{Name: "a key without a value", Text: changed(func(*pqformat.FileMetaData) {}, "\x03key\x18\x05value", "\x03key"), Edges: "1-2"},
		{Name: "no total of rows", Text: changed(func(m *pqformat.FileMetaData) { m.NumRows = 0 }), Edges: "1-2"},
		{Name: "an unknown type", Text: changed(func(m *pqformat.FileMetaData) { m.Schema[1].Type.V, m.Schema[1].TypeLength.V = 99, 0 }), Error: "the type of its values is unknown"},
		{Name: "no columns", Text: changed(func(m *pqformat.FileMetaData) {
			m.Schema[0].NumChildren.V, m.RowGroups[0].Columns = 0, m.RowGroups[0].Columns[:0]
		}),
			Error: "the table has no columns"},
		{Name: "only lists of lists", Text: file([]nested{{}}), Error: `every column holds lists of lists, which are not read ("Deep.Items")`},
		{Name: "DuckDB's version 2", Text: forgedFrom(file([]narrow{{1, 2}}), 2, pqformat.Uncompressed, pqformat.DeltaBinaryPacked, int32(len(wide)), wide),
			Error: "save the file as version 1"},
	})
}

// pandas stores the index of a filtered frame as a last column.
func TestTheIndexOfPandas(t *testing.T) {
	type numbered struct {
		A     int64 `parquet:"0"`
		B     int64 `parquet:"1"`
		Index int64 `parquet:"__index_level_0__"`
	}
	type listed struct {
		Source int64   `parquet:"source"`
		Target []int64 `parquet:"target,list"`
		Index  int64   `parquet:"__index_level_0__"`
	}
	type matrix struct {
		A, B, C, D int64
		Index      string `parquet:"__index_level_0__"`
	}
	format.Run(t, []formattest.Case{
		{Name: "is no weight", Text: file([]numbered{{1, 2, 0}, {2, 3, 7}, {3, 1, 9}}), Edges: "1-2 2-3 3-1"},
		{Name: "beside lists", Text: file([]listed{{1, []int64{2, 3}, 5}}), Options: formats.ReadOptions{Layout: "lists"}, Edges: "1-2 1-3"},
		{Name: "of a matrix", Text: file([]matrix{{0, 1, 0, 0, "A"}, {1, 0, 0, 0, "B"}, {0, 0, 0, 1, "C"}, {0, 0, 1, 0, "D"}}), Edges: "A-B C-D"},
	})

	g, _, err := formats.ReadGraph(t.Context(), strings.NewReader("1 2\n2 3\n"), formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	type series struct {
		Team  int64 `parquet:"team"`
		Index int64 `parquet:"__index_level_0__"`
	}
	type frame struct {
		Who   int64 `parquet:"who"`
		Team  int64 `parquet:"team"`
		Index int64 `parquet:"__index_level_0__"`
	}
	for name, text := range map[string]string{
		"names the nodes": file([]series{{2, 3}, {1, 1}, {1, 2}}),
		"counts the rows": file([]frame{{3, 2, 1}, {1, 1, 2}, {2, 1, 3}}),
	} {
		table, err := formats.ReadTable(t.Context(), strings.NewReader(text), g, formats.TableOptions{})
		if err != nil || !slices.Equal(table.Community, []int64{1, 1, 2}) {
			t.Errorf("an index that %s: got %+v, %v", name, table, err)
		}
	}
}

func TestATableOfNearlyNothingButNullsIsRefused(t *testing.T) {
	for n, refused := range map[int]bool{100: false, 6000: true} {
		d := &graph.Document{Nodes: []graph.Node{{Name: "a"}, {Name: "b"}}}
		for i := range n {
			d.Edges = append(d.Edges, graph.Edge{Target: 1, Attrs: graph.Attrs{{Name: fmt.Sprint("a", i), Value: true}}})
		}
		_, err := formats.WriteDocument(t.Context(), io.Discard, d, formats.WriteOptions{Format: "parquet"})
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), "such as JSON") {
			t.Errorf("%d edges: got %v", n, err)
		}
	}
}
