package browser_test

import (
	"encoding/json"
	"fmt"
	"html"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/commtag/commtag/internal/testenv/binary"
)

// A visit is one test's use of the browser and the reports.
type visit struct {
	tab
	folder
}

func (b visit) open(name string) {
	b.t.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate("file://"+filepath.Join(b.dir, name)))
	b.awaitTexts("#details h3", "Whole graph")
}

func TestReport(t *testing.T) {
	chromium := findChromium(t)
	commtag, err := binary.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer commtag.Remove() //nolint:errcheck // a temporary folder
	f := folder{t.TempDir(), commtag}
	for _, report := range []func(*testing.T){f.small, f.described, f.crowded, f.levels} {
		report(t)
	}
	browser := openBrowser(t, chromium)
	for _, test := range []struct {
		name string
		walk func(visit)
	}{
		{"the mouse", mouse}, {"the keyboard", keyboard}, {"Back and reload", backAndReload},
		{"a community of a thousand", thousand}, {"names in the drawing", namesInTheDrawing}, {"a phone", phone},
		{"changes", changes}, {"captions and keywords", captions}, {"what explain says", explains},
		{"a notebook", notebook}, {"a hub", hub}, {"bundles", bundles}, {"a million nodes", million},
	} {
		t.Run(test.name, func(t *testing.T) {
			b := visit{tab{t, browser.ctx}, f}
			b.do(chromedp.EmulateViewport(1366, 768))
			test.walk(b)
		})
	}
}

const (
	sizeInTitle = `(e) => Number(e.textContent.match(/: ([\d,]+) nodes?/)[1].replaceAll(",", ""))`
	nodesInView = `[...document.querySelectorAll("#drawing .disc title")].map(` + sizeInTitle + `).reduce((a, b) => a + b)`
	focusedDisc = `document.activeElement.closest(".disc")?.querySelector("title").textContent.split("\n")[0]`
	zoom        = `document.getElementById("scene").transform.baseVal.consolidate().matrix.a`
)

func mouse(b visit) {
	b.open("small.html")
	b.awaitTexts("#bridges .member", "Zoë")
	b.click(`#drawing [data-node="1"]`)
	b.awaitTexts("#details h3", "Ann")
	b.awaitTexts("#communities tr.chosen td:first-child", "#7")
	b.click(`#communities [data-row="3"] .chip`)
	b.awaitTexts("#communities tr.chosen td:first-child", "#3")
	before := b.eval(zoom)
	b.click(`[data-zoom="1.5"]`)
	b.await("("+zoom+"/"+before+").toFixed(2)", "1.50")

	b.open("levels.html")
	b.await(nodesInView, "5000")
	size := b.eval("(" + sizeInTitle + `)(document.querySelector(".disc title"))`)
	b.click(".disc")
	b.await(nodesInView, size)
	b.click("#path button")
	b.await(nodesInView, "5000")

	// A community in a table opens the view that has it. Each number says what it counts.
	b.click(`#communities [data-row="12"] .chip`)
	b.awaitTexts("#details h3", "Community 12: 5 nodes")
	b.awaitTexts("#details .member", "60", "64", "61", "62", "63")
	b.awaitTexts("#details li small", "5 neighbours", "5 neighbours", "4 neighbours", "4 neighbours", "4 neighbours")
	b.awaitPhrase("#drawing .chosen title", "Community 12: 5 nodes")
}

func keyboard(b visit) {
	b.open("levels.html")
	b.tabTo(".disc")
	var opened []string
	for {
		b.press(kb.ArrowRight)
		b.await(`document.activeElement.previousElementSibling.matches(".disc")`, "true")
		title, opens := b.eval(focusedDisc), b.eval(`document.activeElement.dataset.view`) != "undefined"
		b.press(kb.Enter)
		b.awaitTexts("#details h3", title)
		if !opens {
			b.await(focusedDisc, title)
			break
		}
		opened = append(opened, title)
		b.awaitCount("#path button", 1+len(opened))
		b.await(`document.activeElement === document.querySelector(".disc")`, "true")
	}
	if len(opened) == 0 {
		b.t.Fatal("no disc leads down a level")
	}
	b.awaitCount("#details .member", 5)
	b.press(kb.Escape)
	b.awaitCount("#drawing .chosen", 0)
	for _, title := range slices.Backward(opened) {
		b.press(kb.Escape)
		b.await(focusedDisc, title)
	}
	b.awaitTexts("#path button", "Whole graph")

	// The panel's buttons are replaced, and the focus stays in it.
	b.tabTo("#details .chip")
	b.press(kb.Enter)
	b.await(`document.activeElement.matches("#details h3")`, "true")
	b.awaitCount("#path button", 2)
}

func backAndReload(b visit) {
	b.open("levels.html")
	b.click(".disc")
	b.awaitCount("#path button", 2)
	title := b.eval(`document.querySelector("#details h3").textContent`)
	b.find("4321", "4321")
	path := b.eval(`document.getElementById("path").textContent`)

	b.do(chromedp.Reload())
	b.awaitTexts("#details h3", "4321")
	b.awaitTexts("#path", path)
	for _, want := range []string{"1 node found", title, "Whole graph"} {
		b.eval("history.back()")
		b.awaitTexts("#details h3", want)
	}
	b.await(nodesInView, "5000")
	b.eval(`location.hash = "view=99999&disc=x"`)
	b.awaitTexts("#details h3", "Whole graph")
}

func thousand(b visit) {
	b.open("crowded.html")
	b.click("#details .chip")
	b.awaitTexts("#details h3", "Community 0: 1,000 nodes")
	b.awaitTexts("#details .more", "Show the other 970")
	b.click("#details .more")
	b.await(`new Set([...document.querySelectorAll("#details .member")].map((e) => e.textContent)).size`, "1000")
	b.await(`document.activeElement === document.querySelectorAll("#details .member")[30]`, "true")
}

func namesInTheDrawing(b visit) {
	const names = `[...document.querySelectorAll("#labels text")].map((e) => e.textContent).filter((s) => s.startsWith("person"))`
	b.open("crowded.html")
	for range 4 {
		b.click(`[data-zoom="1.5"]`)
	}
	b.await(names+".length > 10", "true")
	b.click(`[data-zoom="0"]`)
	whole := b.eval(zoom)

	// Only what is in sight gets a label, so the view has followed.
	b.find("person1500", "person1500")
	b.await(zoom+">"+whole, "true")
	b.await(names+"[0]", "person1500")
	b.await(`[...document.querySelectorAll(".neighbours .member")].map((e) => `+names+`.includes(e.textContent)).includes(true)`, "true")
}

func phone(b visit) {
	const (
		labels  = `[...document.querySelectorAll("#labels text")].map((e) => e.getBoundingClientRect())`
		members = `[...document.querySelectorAll("td .member")].map((e) => e.getBoundingClientRect())`
	)
	b.do(chromedp.EmulateViewport(390, 720))
	for _, name := range []string{"small.html", "crowded.html", "levels.html"} {
		b.open(name)
		b.await(labels+".length > 1", "true")
		b.await(labels+".every((r) => r.height >= 12 && r.left >= 0 && r.right <= 390)", "true")
		b.await(members+".every((r) => r.height > 12 && r.height < 24)", "true") // one line each
		b.await("document.documentElement.scrollWidth <= 390", "true")
	}
}

func changes(b visit) {
	b.open("small.html")
	b.awaitTexts("#changes h3", "Before", "Now", "Movements between communities", "Nodes that moved")
	b.awaitTexts("#changes .member", "Ed")
	b.awaitPhrase("#changes .figures", "Vanished nodes2")
	b.awaitPhrase("#flow svg", "#5, now gone → Vanished nodes: 2 nodes")
	b.awaitPhrase("#flow svg", "New nodes → ")
	b.find("ed", "Ed")
	b.awaitPhrase(".facts", "Moved fromcommunity 7 around ")
	b.find("ZOE", "Zoë")
	b.awaitPhrase(".facts", "New since the previous run")
	b.awaitPhrase(".facts", "Bridge tocommunity ")
	b.awaitCount("#drawing .disc.chosen", 2)
}

func captions(b visit) {
	b.open("described.html")
	b.awaitPhrase("#labels", "#0 places")
	b.awaitPhrase("#labels", "#1 <b>tags")
	b.find("United States", "United_States")
	b.find("lodz", "Łódź")
	b.find("k11", markup)
	b.awaitPhrase(".facts", "Keyk11")
	b.search("places")
	b.awaitTexts("#details .chip", "#0 places")
	b.await("document.images.length", "0")
}

func explains(b visit) {
	var said struct {
		Nodes []struct {
			Reason  string
			Towards []struct{ Neighbors []string }
		}
	}
	output := b.run(b.t, "", "explain", "small.tsv", "--communities", "small.csv", "--json", "Dee")
	if err := json.Unmarshal([]byte(output), &said); err != nil {
		b.t.Fatalf("%v: %s", err, output)
	}
	var strongest []string
	for _, tie := range said.Nodes[0].Towards {
		strongest = append(strongest, tie.Neighbors...)
	}
	b.open("small.html")
	b.find("Dee", "Dee")
	b.awaitTexts(".reason", said.Nodes[0].Reason)
	b.awaitTexts(".strongest .member", strongest...)
	b.awaitTexts(".neighbours .member", markup, "Ed", "Zoë")
}

// notebook shows the report in a frame without an address, where the history API throws.
// Unlike the Python package's frame it has no sandbox, so that the test can look in.
func notebook(b visit) {
	const frame = `<link rel="icon" href="data:,"><iframe width=900 height=720 srcdoc="%s"></iframe>`
	b.write(b.t, "notebook.html", fmt.Sprintf(frame, html.EscapeString(b.read(b.t, "levels.html"))))
	b.do(chromedp.Navigate("file://" + filepath.Join(b.dir, "notebook.html")))
	const steps = `frames[0].document.querySelectorAll("#path button").length`
	b.await(`frames[0].document.querySelector("#details h3")?.textContent`, "Whole graph")
	b.await(`(() => { try { frames[0].history.pushState(null, "", "#x") } catch (e) { return e.name } })()`, "SecurityError")
	b.eval(`frames[0].document.querySelector("#details .chip").click()`)
	b.await(steps, "2")
	b.eval(`frames[0].document.querySelector("#path button").click()`)
	b.await(steps, "1")
}

func hub(b visit) {
	var edges strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&edges, "hub a%d\nhub b%[1]d\na%[1]d b%[1]d\n", i)
	}
	b.run(b.t, edges.String(), "detect", "-", "-p", "resolution=2", "-o", "hub.html")
	b.open("hub.html")
	b.click("#bridges .member")
	b.awaitTexts("#details h3", "hub")
	b.awaitTexts(".facts .more", "Show 2,000 more of 4,995")
	b.awaitPhrase(".neighbours", "leaves out 10,000 of them")
}

// bundles has pairs of nodes, most of which lie in a bundle within a bundle.
func bundles(b visit) {
	var edges strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&edges, "a%04d b%04[1]d\n", i)
	}
	b.run(b.t, edges.String(), "detect", "-", "--header", "no", "-o", "pairs.html")
	b.open("pairs.html")
	b.find("b2499", "b2499")
	b.awaitCount("#path button", 2)
	b.awaitPhrase("#drawing .chosen title", "2,350 smaller communities")
	b.click("#drawing .chosen")
	b.awaitTexts("#details h3", "2,350 smaller communities: 4,700 nodes")
	b.awaitTexts("#details .more", "Show 2,000 more of 4,670")

	b.click(`#communities [data-list]`)
	b.awaitTexts("#details h3", "2,500 communities")
}

func million(b visit) {
	b.run(b.t, "", "generate", "ring", "--cliques", "200000", "--size", "5", "-o", "ring.txt")
	b.run(b.t, "", "detect", "ring.txt", "-o", "large.html")
	if size := len(b.read(b.t, "large.html")); size > 5_000_000 {
		b.t.Fatalf("the report has %d bytes", size)
	}
	b.open("large.html")
	b.await(nodesInView, "1000000")
	b.awaitPhrase("#left-out", "It has the neighbours and ties of")

	// The first disc has the best-connected member of the one that it lies in, and yet the path does not repeat.
	for steps := 2; steps <= 3; steps++ {
		b.click(".disc[data-view]")
		b.awaitCount("#path button", steps)
	}
	b.await(`new Set([...document.querySelectorAll("#path button")].map((e) => e.textContent)).size`, "3")

	b.find("987652", "987652")
	b.awaitPhrase(".facts", "community 197530")
	b.awaitPhrase(".neighbours", "4 neighbours")
	b.awaitPhrase(".neighbours .note", "leaves out this node's neighbours")
}
