package main

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var generated = regexp.MustCompile(`(?s)(<!-- begin \w+ -->).*?(<!-- end)`)

// smallLab works on a copy of the manual's page, with its sections emptied.
func smallLab(t *testing.T) *lab {
	t.Helper()
	l := &lab{
		data: t.TempDir(), examples: "../../examples", docs: t.TempDir(),
		runs: 2, graphs: 1, shrink: 5, stride: 5, timeAt: []int{200, 400}, progress: io.Discard,
	}
	write(t, l.page(), generated.ReplaceAllString(read(t, "../../docs/background/experiments.md"), "$1$2"))
	return l
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// standIns puts two triangles joined by an edge in the place of each public
// network, with the triangles as the known communities.
func standIns(t *testing.T, l *lab) {
	t.Helper()
	const edges = "1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n4 6\n"
	const truth = "1 0\n2 0\n3 0\n4 1\n5 1\n6 1\n"
	pair := regexp.MustCompile(`(\d) (\d)`)
	for _, net := range append([]network{departments, polblogs, cora}, paperNetworks...) {
		text := edges
		switch filepath.Ext(net.file) {
		case ".gml":
			text = "graph [\n" + pair.ReplaceAllString(truth, "node [ id $1 value $2 gt $2 ]") +
				pair.ReplaceAllString(edges, "edge [ source $1 target $2 ]") + "]\n"
		case ".net":
			text = "*Vertices 6\n*Edges\n" + edges
		}
		write(t, filepath.Join(l.data, net.file), text)
		if net.table != "" {
			write(t, filepath.Join(l.data, net.table), truth)
		}
	}
}

func TestAllExperiments(t *testing.T) {
	l := smallLab(t)
	standIns(t, l)
	prose := read(t, l.page())
	var printed strings.Builder
	l.progress = &printed
	if err := l.run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	page := read(t, l.page())
	if generated.ReplaceAllString(page, "$1$2") != prose {
		t.Error("the text outside the markers changed")
	}
	for _, want := range []string{
		"| `niblpa` | 1.000 (1.000) | 1.000 (1.000) | 1.000 (1.000) | 1.000 (1.000) |", // the rings
		"| the known communities | 0.371 | 0.357 |",                                    // karate and the stand-in
		`| ` + code("nilp") + ` | 1.000 \[1.000\] |`,
		"| `cnlpa` | 1 | ", // one distinct result
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if detail := "2 runs on football."; !strings.Contains(printed.String(), detail) || strings.Contains(page, detail) {
		t.Errorf("%q is not printed, or is on the page too", detail)
	}
	if strings.Contains(page, "NaN") || strings.Contains(page, "--><!-- end") {
		t.Errorf("the page has a NaN or an empty section:\n%s", page)
	}
	images := regexp.MustCompile(`\]\((img/.+?)\)`).FindAllStringSubmatch(page, -1)
	if len(images) != 5 {
		t.Errorf("the page has %d plots, want 5", len(images))
	}
	for _, image := range images {
		svg := read(t, filepath.Join(l.docs, image[1]))
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || !strings.Contains(svg, "stroke:#D55E00") {
			t.Errorf("%s is not XML with a curve in it: %v", image[1], err)
		}
	}

	if err := l.run(t.Context(), []string{"rings", "spread"}); err != nil || read(t, l.page()) != page {
		t.Errorf("repeating two experiments changed the page, or failed: %v", err)
	}
}

func TestFailuresLeaveThePage(t *testing.T) {
	l := smallLab(t)
	page := strings.Replace(read(t, l.page()), "<!-- end rings -->", "", 1)
	write(t, l.page(), page)
	if err := l.run(t.Context(), []string{"spread"}); !errors.Is(err, errNoData) {
		t.Errorf("without data: got %v, want errNoData", err)
	}
	for name, advice := range map[string]string{"ring": "choose from rings, real", "rings": "needs the lines"} {
		if err := l.run(t.Context(), []string{name}); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("%s: got %v, want an error that says %q", name, err, advice)
		}
	}
	if read(t, l.page()) != page {
		t.Error("the page changed")
	}
}
