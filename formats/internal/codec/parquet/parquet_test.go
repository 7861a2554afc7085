package parquet_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	pq "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	pqformat "github.com/parquet-go/parquet-go/format"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/graph"
)

var format = formattest.Format{Name: "parquet", File: "t.parquet", Binary: true,
	Holds: formattest.Holds{Names: true, Direction: true, Weights: true}}

func TestRoundTrip(t *testing.T) { format.RoundTrips(t) }
func BenchmarkRead(b *testing.B) { format.Benchmark(b) }

func TestNestedValuesAndLookalikesReadBack(t *testing.T) {
	d := &graph.Document{Nodes: []graph.Node{{Name: "007"}, {Name: "7"}}, Edges: []graph.Edge{
		{Source: 0, Target: 1, Attrs: graph.Attrs{{Name: "type", Value: "Directed"}, {Name: "any", Value: []any{int64(1), nil, "a"}}, {Name: "n", Value: int64(2)}}},
		{Source: 1, Target: 1, Attrs: graph.Attrs{{Name: "any", Value: graph.Attrs{{Name: "x", Value: 1.0}}}, {Name: "n", Value: 2.5}, {Name: "list", Value: []any{}}}},
	}}
	if lost := format.RoundTrip(t, d); lost != "" {
		t.Error(lost)
	}
}

// file returns rows as the library writes them.
func file[T any](rows []T, options ...pq.WriterOption) string {
	var out bytes.Buffer
	if err := pq.Write(&out, rows, options...); err != nil {
		panic(err)
	}
	return out.String()
}

type pair struct {
	Source int64 `parquet:"source,plain"`
	Target int64 `parquet:"target,plain"`
}

type rich struct {
	Source string   `parquet:"source,dict"`
	Target string   `parquet:"target,delta"`
	Weight *float32 `parquet:"weight"`
	Count  int32    `parquet:"count,delta"`
	Tags   []int64  `parquet:"tags,list"`
	Seen   bool     `parquet:"seen"`
}

var richRows = []rich{{"a", "b", new(float32(0.1)), 5, []int64{1, 2}, true}, {"b", "bc", nil, -7, nil, false}}

func TestRead(t *testing.T) {
	type mail struct {
		MessageID int64
		Date      int32 `parquet:"Date,date"`
		From, To  string
	}
	type optional struct {
		Source *int64 `parquet:"source"`
		Target *int64 `parquet:"target"`
	}
	type listed struct {
		Source int64   `parquet:"source"`
		Target []int64 `parquet:"target,list"`
	}
	type weighted struct {
		Source int64   `parquet:"source"`
		Target int64   `parquet:"target"`
		Weight float64 `parquet:"weight"`
	}
	type gephi struct{ Source, Target, Type string }
	type nested struct {
		Source, Target int64
		Deep           []struct{ Items []int64 }
	}
	type unnamed struct {
		A int64   `parquet:"0"`
		B int64   `parquet:"1"`
		C float64 `parquet:"2"`
	}
	holed := file([]optional{{new(int64(1)), new(int64(2))}, {new(int64(3)), nil}})
	pairs := file([]pair{{1, 1}, {2, 1}})
	format.Run(t, []formattest.Case{
		{Name: "types", Text: file(richRows), Edges: "a-b{'weight': 0.1, 'count': 5, 'tags': [1, 2], 'seen': True} b-bc{'count': -7, 'tags': [], 'seen': False}"},
		{Name: "columns are chosen", Text: file([]mail{{1, 1, "ann", "bo"}}), Edges: "ann-bo{'MessageID': 1, 'Date': '1970-01-02'}"},
		{Name: "columns without names", Text: file([]unnamed{{1, 2, 0.5}}), Edges: "1-2{'weight': 0.5}"},
		{Name: "directions", Text: file([]gephi{{"a", "b", "Directed"}}), Edges: "a>b"},
		{Name: "bipartite", Text: pairs, Options: formats.ReadOptions{Bipartite: true}, Edges: "source:1-target:1 source:2-target:1"},
		{Name: "lists of lists", Text: file([]nested{{1, 2, nil}}), Edges: "1-2", Warning: `left out: "Deep.Items"`},
		{Name: "invalid text", Text: file([]gephi{{"a", "b", ""}, {"a", "\xff", ""}}), Error: `row 2: column "Target": the text is not valid UTF-8`},
		{Name: "empty text dropped", Text: file([]struct{ Source, Target string }{{"a", ""}, {"b", "c"}}), Options: formats.ReadOptions{MissingEnds: "drop"},
			Edges: "b-c a", Warning: "skipped"},
		{Name: "no rows", Text: file([]pair{})},
		{Name: "null end", Text: holed, Error: "t.parquet: row 2: the edge has no target"},
		{Name: "null end dropped", Text: holed, Options: formats.ReadOptions{MissingEnds: "drop"}, Edges: "1-2 3", Warning: "skipped"},
		{Name: "list as an end", Text: file([]listed{{1, []int64{2, 3}}}), Error: "row 1: an end of the edge is the list"},
		{Name: "list as an end, with its remedy", Text: file([]listed{{1, []int64{2, 3}}}), Options: formats.ReadOptions{Layout: "lists"}, Edges: "1-2 1-3"},
		{Name: "negative weight", Text: file([]weighted{{1, 2, 1}, {2, 3, 1}, {3, 4, -1}}), Error: "t.parquet: row 3: "},
		{Name: "too many edges", Text: pairs, Options: formats.ReadOptions{MaxEdges: 1}, Error: "--max-edges"},
		{Name: "too many nodes", Text: pairs, Options: formats.ReadOptions{MaxNodes: 1}, Error: "row 2: there are more nodes"},
		{Name: "truncated", Text: pairs[:len(pairs)-1], Error: "without its footer"},
		{Name: "another format named", Text: pairs, Options: formats.ReadOptions{Format: "csv"}, Error: "this is parquet, not csv"},
		{Name: "no Parquet", Text: "\x01\x02\x03\n", Error: "not a Parquet file"},
	})
}

func TestRefusesTruncation(t *testing.T) { format.RefusesTruncation(t, file(richRows)) }

// The quick way for numbers and the general one take turns, at pages that end in different rows.
func TestManyPagesAndRowGroups(t *testing.T) {
	type row struct {
		Source int32    `parquet:"source,dict"`
		Target int64    `parquet:"target,delta"`
		Weight *float64 `parquet:"weight"`
	}
	var rows []row
	var b graph.Builder
	for i := range 20_000 {
		r, weight := row{Source: int32(i % 97), Target: int64(i * i % 1009)}, 1.0
		if i%5000 != 7 {
			weight = float64(i%8) + 0.5
			r.Weight = &weight
		}
		rows = append(rows, r)
		if err := b.AddWeightedEdge(b.Node(graph.IntKey(int64(r.Source))), b.Node(graph.IntKey(r.Target)), weight); err != nil {
			t.Fatal(err)
		}
	}
	want, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	text := file(rows, pq.PageBufferSize(3000), pq.MaxRowsPerRowGroup(6500))
	for threads, r := range map[int]io.Reader{1: strings.NewReader(text), 2: struct{ io.Reader }{strings.NewReader(text)}} {
		var done, total int64
		got, _, err := formats.ReadGraph(t.Context(), r, formats.ReadOptions{Threads: threads, Progress: func(d, all int64) { done, total = d, all }})
		if err != nil || !reflect.DeepEqual(got.Document(), want.Document()) || done != total || done != int64(len(text)) {
			t.Errorf("%d threads: got another graph, %v, after %d of %d bytes", threads, err, done, total)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	_, _, err = formats.ReadGraph(ctx, strings.NewReader(text), formats.ReadOptions{Progress: func(int64, int64) {
		if calls++; calls == 2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestFolders(t *testing.T) {
	type swapped struct {
		Target int64 `parquet:"target"`
		Source int64 `parquet:"source"`
	}
	one := file([]pair{{1, 2}})
	log := func(name string) string { return "v1\n" + `{"path":"s3a://lake/moved/` + name + `","action":"add"}` }
	for _, c := range []struct {
		files map[string]string
		want  string
	}{
		{map[string]string{"part-0": file([]pair{}), "part-1": one, "part-2": file([]swapped{{3, 2}}), "_SUCCESS": "", ".part-0.crc": "x"}, "1-2 2-3"},
		{map[string]string{"city=S%C3%A3o/n=1/a": one, "city=__HIVE_DEFAULT_PARTITION__/n=2/a": one}, "1-2{'city': 'São', 'n': 1} 1-2{'n': 2}"},
		{map[string]string{"a": one, "b": file(richRows)}, "b: this part has the columns"},
		{map[string]string{"a": one, "b": one[:20]}, "b: the Parquet file ends at byte 20"},
		{map[string]string{"a": one, "_temporary/0": ""}, "has not finished"},
		{map[string]string{"a": one, "_delta_log/0.json": ""}, "Delta Lake"},
		{map[string]string{"a": one, "other/a": one}, `"other" within it`},
		{map[string]string{"data/a": one, "metadata/v1.metadata.json": "{}"}, "Iceberg"},
		{map[string]string{"n=1/a": one, "n=2/_temporary/0": ""}, "has not finished"},
		{map[string]string{"n=007/a": one, "n=7/a": one, "n=7/empty": "", "n=9%/a": one}, "1-2{'n': '007'} 1-2{'n': 7} 1-2{'n': '9%'}"},
		{map[string]string{"n=1/a": one, "n=2/a": one, "n=3/a b": one, "n=4/a": one[:9], "_spark_metadata/0": log("n=1/a"),
			"_spark_metadata/9.compact": log("n=2/a"), "_spark_metadata/10": log("n=3/a%20b"), "_spark_metadata/.11.tmp": "v"}, "1-2{'n': 2} 1-2{'n': 3}"},
		{map[string]string{"a": one, "_spark_metadata/1": log("a")}, "batch 0 is missing"},
		{map[string]string{"a": one, "_spark_metadata/0": log("a")[:20]}, "0 is damaged"},
		{map[string]string{"_SUCCESS": ""}, "holds no Parquet files"},
	} {
		dir := t.TempDir()
		for name, text := range c.files {
			path := filepath.Join(dir, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
				t.Fatal(err)
			}
		}
		d, _, err := formats.ReadDocumentFile(t.Context(), dir, formats.ReadOptions{})
		if err == nil && formattest.Edges(d) != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, %v; want %s", d, err, c.want)
		}
	}
}

func TestNodeTableReadsBack(t *testing.T) {
	d := graph.Document{Nodes: []graph.Node{{Name: "#a"}, {Name: "'=1"}, {Name: "007"}, {Name: "two\nlines"}}}
	g, err := d.Graph(t.Context(), graph.WeightOptions{})
	if err != nil {
		t.Fatal(err)
	}
	tags := graph.Tags{Community: []int64{5, 5, 6, 6}, Bridge: []bool{false, true, true, false}, BridgeTo: [][]int64{nil, {6}, nil, nil},
		Levels: [][]int64{{1, 2, 6, 6}, {5, 5, 6, 6}}}
	var out bytes.Buffer
	if _, err := formats.WriteTable(t.Context(), &out, g, &tags, formats.WriteOptions{Format: "parquet"}); err != nil {
		t.Fatal(err)
	}
	if table, err := formats.ReadTable(t.Context(), &out, g, formats.TableOptions{}); err != nil || !reflect.DeepEqual(table.Tags, tags) || table.Warnings != nil {
		t.Errorf("got %+v, %v", table, err)
	}

	type row struct {
		Node      *string `parquet:"node"`
		Community int64   `parquet:"community"`
	}
	_, err = formats.ReadTable(t.Context(), strings.NewReader(file([]row{{new("two\nlines"), 1}, {new(g.Key(0).String()), 1}, {new(g.Key(0).String()), 2}})), g, formats.TableOptions{Name: "t", OneValue: true})
	if want := "t: row 3: the node"; !strings.Contains(formattest.Message(err), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// forged returns a file whose two columns of integers are both the given page.
func forged(rows int64, codec pqformat.CompressionCodec, encoding pqformat.Encoding, size int32, body []byte) string {
	return forgedFrom(file([]pair{{1, 2}}), rows, codec, encoding, size, body)
}

func forgedFrom(model string, rows int64, codec pqformat.CompressionCodec, encoding pqformat.Encoding, size int32, body []byte) string {
	marshal := func(v any) []byte {
		data, err := thrift.Marshal(new(thrift.CompactProtocol), v)
		if err != nil {
			panic(err)
		}
		return data
	}
	header := pqformat.PageHeader{Type: pqformat.DataPage, UncompressedPageSize: size, CompressedPageSize: int32(len(body)),
		DataPageHeader: thrift.New(pqformat.DataPageHeader{NumValues: int32(min(rows, 1<<30)), Encoding: encoding})}
	f, err := pq.OpenFile(strings.NewReader(model), int64(len(model)))
	if err != nil {
		panic(err)
	}
	meta := f.Metadata()
	meta.NumRows, meta.RowGroups[0].NumRows = rows, rows
	for i := range meta.RowGroups[0].Columns {
		chunk := &meta.RowGroups[0].Columns[i].MetaData
		chunk.Codec, chunk.NumValues, chunk.DataPageOffset = codec, rows, 4
	}
	return withFooter(append(marshal(&header), body...), marshal(meta))
}

func withFooter(pages, footer []byte) string {
	return string(slices.Concat([]byte("PAR1"), pages, footer, binary.LittleEndian.AppendUint32(nil, uint32(len(footer))), []byte("PAR1")))
}

func TestSmallFilesCannotFillMemory(t *testing.T) {
	type text struct {
		Source string `parquet:"source,dict"`
		Target string `parquet:"target,dict"`
	}
	zeros, err := pq.Zstd.Encode(nil, make([]byte, 8<<20))
	if err != nil {
		t.Fatal(err)
	}
	// A value of 1 MiB that every one of 1,000 rows refers to.
	repeated := slices.Repeat([]text{{strings.Repeat("x", 1<<20), "y"}}, 1000)
	const tooFar = "unpacks to more than the limit"
	for name, c := range map[string]struct{ text, want string }{
		"a billion rows":      {forged(1e9, pqformat.Uncompressed, pqformat.Plain, 8, make([]byte, 8)), tooFar},
		"a page of 2 GB":      {forged(1, pqformat.Zstd, pqformat.Plain, 2e9, zeros), tooFar},
		"a page that lies":    {forged(1, pqformat.Zstd, pqformat.Plain, 8, zeros), `row 1: column "source": cannot read the page at byte 4: its ZSTD data is damaged`},
		"damaged LZ4":         {forged(1, pqformat.Lz4Raw, pqformat.Plain, 8, []byte{0xff, 0xff}), "LZ4_RAW data is damaged"},
		"2 billion deltas":    {forged(1, pqformat.Uncompressed, pqformat.DeltaBinaryPacked, 9, []byte{0x80, 1, 4, 0xff, 0xff, 0xff, 0xff, 7, 0}), "more values than its header states"},
		"a repeated value":    {file(repeated, pq.Compression(&pq.Zstd), pq.DataPageStatistics(false), pq.SkipPageBounds("source")), tooFar},
		"a list that lies":    {withFooter(nil, []byte("\x15\x02\x19\xfc\xff\xff\xff\xff\x07\x00")), "footer at byte 4: its data ends too early"},
		"deep metadata":       {withFooter(nil, append([]byte("\x15\x02"), bytes.Repeat([]byte{0x1c}, 1000)...)), "nesting is deeper"},
		"an unread codec":     {forged(1, pqformat.LZO, pqformat.Plain, 8, make([]byte, 8)), "its compression, LZO, is not read"},
		"rows that lack data": {forged(2, pqformat.Uncompressed, pqformat.Plain, 8, make([]byte, 8)), "ends too early"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := formats.ReadDocument(t.Context(), strings.NewReader(c.text), formats.ReadOptions{})
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !strings.Contains(formattest.Message(err), c.want) || allocated > 64<<20 {
			t.Errorf("%s: got %v after allocating %d bytes, want %q", name, err, allocated, c.want)
		}
	}
}

func seeds() (texts []string) {
	for _, codec := range []compress.Codec{&pq.Uncompressed, &pq.Snappy, &pq.Lz4Raw} {
		for version := 1; version <= 2; version++ {
			texts = append(texts, file(richRows, pq.Compression(codec), pq.DataPageVersion(version)))
		}
	}
	return texts
}

// check reads any bytes, which must give a graph or a formats.Error.
func check(t *testing.T, text string) *graph.Document {
	opt := formats.ReadOptions{Format: "parquet", MaxEdges: 10_000}
	_, _, graphErr := formats.ReadGraph(t.Context(), strings.NewReader(text), opt)
	d, _, err := formats.ReadDocument(t.Context(), strings.NewReader(text), opt)
	for _, err := range []error{graphErr, err} {
		if _, typed := errors.AsType[*formats.Error](err); err != nil && !typed {
			t.Fatalf("%v is a %T", err, err)
		}
	}
	return d
}

func FuzzRead(f *testing.F) {
	for _, text := range seeds() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if d := check(t, text); d != nil {
			format.RoundTrip(t, d)
		}
	})
}

// The seeds of FuzzRead have checksums on their pages, and these have none.
func FuzzPages(f *testing.F) {
	f.Add(uint8(pqformat.Plain), uint8(1), make([]byte, 8))
	f.Add(uint8(pqformat.DeltaBinaryPacked), uint8(3), []byte{0x80, 1, 4, 3, 2, 2, 0, 0, 0, 0})
	f.Fuzz(func(t *testing.T, encoding, rows uint8, body []byte) {
		check(t, forged(int64(rows), pqformat.Uncompressed, pqformat.Encoding(encoding), int32(len(body)), body))
	})
}

func TestAnyDamagedByteGivesAGraphOrAnError(t *testing.T) {
	text := []byte(seeds()[0])
	for i := range text {
		text[i] ^= 0x15
		check(t, string(text))
		text[i] ^= 0x15
	}
}
