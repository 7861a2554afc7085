package spark_test

import (
	"bytes"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

type files = map[string]string

// table returns rows as a Parquet file.
func table[T any](rows ...T) string {
	var out bytes.Buffer
	if err := parquet.Write(&out, rows); err != nil {
		panic(err)
	}
	return out.String()
}

func (s site) writeFolder(name string, content files) string {
	s.Helper()
	for file, text := range content {
		s.write(filepath.Join(name, file), text)
	}
	return s.path(name)
}

func (s site) readFolder(name string) files {
	content := files{}
	_ = filepath.WalkDir(s.path(name), func(path string, _ os.DirEntry, _ error) error { // what is missing shows in the result
		text, _ := os.ReadFile(path)
		content[path] = string(text)
		return nil
	})
	return content
}

// countOnSpark ends a run after the read, and so spares it the real binary.
func (s site) countOnSpark(source string, args ...string) string {
	s.Helper()
	return s.startOnSpark(source, append(args, "--max-edges", "1", "--worker-binary", s.write("idle", "#!/bin/sh\n"))...).Wait().Stderr
}

func logOf(paths ...string) string {
	text := "v1"
	for _, path := range paths {
		text += fmt.Sprintf("\n"+`{"path":"file:///moved/%s","size":9,"isDir":false,"modificationTime":1,"blockReplication":1,"blockSize":9,"action":"add"}`, path)
	}
	return text
}

func TestAwkwardFoldersAreRefusedAsInALocalRun(t *testing.T) {
	s := newSite(t)
	one := table(edge{1, 2}, edge{2, 3})
	weighted := table(struct {
		edge
		Weight float64 `parquet:"weight"`
	}{edge{3, 4}, 2})
	for name, c := range map[string]struct {
		files        files
		within, says string
	}{
		"delta":           {files{"a.parquet": one, "_delta_log/0.json": "{}"}, "", "a Delta Lake table"},
		"within delta":    {files{"day=1/a.parquet": one, "_delta_log/0.json": "{}"}, "day=1", "a Delta Lake table"},
		"hudi":            {files{"a.parquet": one, ".hoodie/hoodie.properties": "x"}, "", "a Hudi table"},
		"iceberg":         {files{"data/a.parquet": one, "metadata/v1.metadata.json": "{}"}, "", "an Iceberg table"},
		"within iceberg":  {files{"data/a.parquet": one, "metadata/v1.metadata.json": "{}"}, "data", "an Iceberg table"},
		"unfinished":      {files{"day=1/a.parquet": one, "day=2/_temporary/0/_temporary/b.parquet": one}, "", "has not finished"},
		"colon":           {files{"at=1:2/a.parquet": one, "_temporary/0/b.parquet": one}, "", "has not finished"},
		"nested":          {files{"a.parquet": one, "2025/b.parquet": one}, "", `"2025" within it`},
		"a column gained": {files{"a.parquet": one, "b.parquet": weighted}, "", "b.parquet: this part has the columns"},
		"a column lost":   {files{"a.parquet": weighted, "b.parquet": one}, "", "b.parquet: this part has the columns"},
		"truncated":       {files{"a.parquet": one, "b.parquet": one[:30]}, "", "b.parquet: the Parquet file ends at byte 30"},
		"mixed":           {files{"a.csv": "source,target\n1,2\n", "b.parquet": one}, "", "a.csv: this is not a Parquet file"},
		"a part lost":     {files{"a.parquet": one, "_spark_metadata/0": logOf("a.parquet", "b.parquet")}, "", "lists the part b.parquet"},
	} {
		source := filepath.Join(s.writeFolder(name, c.files), c.within)
		reason := regexp.MustCompile(regexp.QuoteMeta(c.says) + ".*")
		local := reason.FindString(s.start("detect", source).Wait().Stderr)
		if onSpark := s.countOnSpark(source); local == "" || reason.FindString(onSpark) != local {
			t.Errorf("%s: want %q from both; a local run says %q, and Spark %s", name, c.says, local, onSpark)
		}
	}
}

func TestAwkwardFoldersGiveTheGraphOfALocalRun(t *testing.T) {
	s := newSite(t)
	type row[T, W any] struct {
		Target T       `parquet:"target"`
		Weight W       `parquet:"weight"`
		Tags   []int64 `parquet:"tags,list"`
		Index  int64   `parquet:"__index_level_0__"`
	}
	type decimal struct {
		Target [16]byte `parquet:"target,decimal(9:38)"`
		Weight int64    `parquet:"weight,decimal(2:10)"`
		Tags   int64    `parquet:"tags,timestamp(nanosecond)"`
		Index  int64    `parquet:"__index_level_0__"`
	}
	type id struct {
		Index  int64    `parquet:"__index_level_0__"`
		Tags   int64    `parquet:"tags,time(microsecond)"`
		Weight float64  `parquet:"weight"`
		Target [16]byte `parquet:"target,uuid"`
	}
	nanos := func(digits string) (b [16]byte) {
		n, _ := new(big.Int).SetString(digits, 10)
		n.FillBytes(b[:])
		return b
	}
	hive := files{
		"source=007/a.parquet":        table(row[int32, float32]{Target: 7, Weight: 0.1}, row[int32, float32]{Target: 8, Weight: 2}),
		"source=7/a.parquet":          table(row[float64, int64]{Target: 8, Weight: 3}),
		"source=S%C3%A3o +/a.parquet": table(row[[]byte, string]{Target: []byte("100%"), Weight: "2"}, row[[]byte, string]{Target: []byte{0xff}, Weight: "1"}),
		"source=100%/a.parquet": table(decimal{Target: nanos("1234567890123456789000000000"), Weight: 250},
			decimal{Target: nanos("1234567890123456788000000000"), Weight: 100}, decimal{Target: nanos("1234567890123456788500000000"), Weight: 100}),
		"source=a%2Fb/a.parquet": table(id{Weight: 1, Target: [16]byte{0xc8, 15: 1}}),
		"source=7/empty.parquet": "", "_SUCCESS": "", ".hidden": "x",
	}
	type ends struct {
		Edge struct {
			Source int64  `parquet:"source,timestamp(nanosecond)"`
			Target uint64 `parquet:"target"`
		} `parquet:"edge"`
	}
	part := func(source int64, target uint64) string {
		var e ends
		e.Edge.Source, e.Edge.Target = source, target
		return table(e)
	}
	stream := files{"a b.parquet": part(1, 2), "c.parquet": part(1e9, 1<<63), "abandoned.parquet": part(5, 6),
		"_spark_metadata/0": logOf("a%20b.parquet"), "_spark_metadata/1": logOf("c.parquet")}
	for name, c := range map[string]struct {
		files files
		nodes int
	}{"hive 100%": {hive, 11}, "stream": {stream, 4}} {
		source := s.writeFolder(name, c.files)
		local := s.succeed(s.start("detect", source, "-o", s.path("local.csv")))
		onSpark := s.succeed(s.startOnSpark(source, "-o", s.path("100%.csv")))
		if got, want := s.rows("100%.csv"), s.rows("local.csv"); !slices.Equal(got, want) || len(want) != c.nodes {
			t.Errorf("%s: got %q, want the %d nodes %q", name, got, c.nodes, want)
		}
		figures := regexp.MustCompile(`(?m)^(Read as|Graph|Modularity) .*|files without a byte.*`)
		if got, want := figures.FindAllString(onSpark.Stdout+onSpark.Stderr, -1), figures.FindAllString(local.Stdout+local.Stderr, -1); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestLargePartsAreComparedToo(t *testing.T) {
	s := newSite(t)
	type padded struct {
		Edge    edge   `parquet:"edge"`
		Padding string `parquet:"padding,uncompressed,plain"`
	}
	rows := slices.Repeat([]padded{{edge{1, 2}, strings.Repeat("x", 1<<15)}}, 1100)
	source := s.writeFolder("large", files{"a.parquet": table(rows...), "b.parquet": table(padded{edge{2, 3}, ""})})
	if said := s.countOnSpark(source); !strings.Contains(said, "has 1101 edges") {
		t.Error(said)
	}
	s.write("large/c.parquet", table(edge{3, 4}))
	if said := s.countOnSpark(source); !strings.Contains(said, "c.parquet: this part has the columns") {
		t.Error(said)
	}
}

func TestAFolderOfTextIsReadWholeOrRefused(t *testing.T) {
	s := newSite(t)
	const first = "source,target\na,b\nb,c\n"
	for name, c := range map[string]struct {
		files files
		says  string
	}{
		"100%":           {files{"at=00%3A00/a.csv": first, "at=1/b.csv": `"source","target"` + "\nx,y\n", "at=1/c.csv": "1,2\n", "at=1/d.csv": ""}, "has 4 edges"},
		"nested":         {files{"a.csv": first, "2025/b.csv": first}, `"2025" within it`},
		"another header": {files{"a.csv": first, "b.csv": "target,source\nx,y\n"}, `b.csv begins with "target,source"`},
		"a late header":  {files{"a.csv": "1,2\n2,3\n", "b.csv": first}, `b.csv begins with "source,target"`},
		"late weights":   {files{"a.csv": "1,2\n2,3\n", "b.csv": "3,4,9\n"}, `b.csv begins with "3,4,9"`},
		"a note":         {files{"a.txt": "1 2\n2 3\n", "notes.md": "read me\n"}, "different kinds of file"},
		"a weight above": {files{"weight=2/a.csv": first}, "the names of its subfolders hold"},
	} {
		if said := s.countOnSpark(s.writeFolder(name, c.files)); !strings.Contains(said, c.says) {
			t.Errorf("%s: want %q, got %s", name, c.says, said)
		}
	}
}

func TestAnOutputReplacesOnlyANodeTable(t *testing.T) {
	s := newSite(t)
	type node struct {
		Node      string `parquet:"node"`
		Community int64  `parquet:"community"`
	}
	type enriched struct {
		node
		Revenue float64 `parquet:"revenue"`
	}
	source, nodes, sales := s.write("edges.csv", "source,target\na,b\nb,c\n"), table(node{"a", 1}), table(edge{1, 2})
	for name, c := range map[string]struct {
		files files
		says  string
	}{
		"delta.parquet":    {files{"part-0.parquet": nodes, "_delta_log/0.json": "{}"}, "delete a Delta Lake table"},
		"stream.parquet":   {files{"part-0.parquet": nodes, "_spark_metadata/0": "v1"}, "delete the output of a streaming query"},
		"hidden.parquet":   {files{"_notes.txt": "mine"}, "delete a hidden entry"},
		"sales.parquet":    {files{"part-0.parquet": nodes, "part-1.parquet": sales}, "part-1.parquet, which is no part of a node table"},
		"enriched.parquet": {files{"part-0.parquet": table(enriched{})}, "no part of a node table"},
		"file.parquet":     {files{"": sales}, "no part of a node table"},
		"_file.parquet":    {files{"": sales}, "no part of a node table"},
		"sales.csv":        {files{"part-0.csv": "node,community\n", "part-1.csv": "shop,sum\n1,2\n"}, "part-1.csv, which is no part"},
		"earlier.parquet":  {files{"part-0.parquet": nodes, "_SUCCESS": "", "._SUCCESS.crc": "x"}, "has 2 edges"},
	} {
		output := s.writeFolder(name, c.files)
		before := s.readFolder(name)
		if said := s.countOnSpark(source, "-o", output); !strings.Contains(said, c.says) || !reflect.DeepEqual(s.readFolder(name), before) {
			t.Errorf("%s: want %q and no change, got %s", name, c.says, said)
		}
	}
}
