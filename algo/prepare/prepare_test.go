package prepare_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/commtag/commtag/algo/prepare"
	"github.com/commtag/commtag/graph"
)

const day = 24 * time.Hour

var types = []string{"A", "B", "C"}

// A row is an edge to a node, or to the thing ^to.
type row struct {
	from, to, kind int32
	weight         float64
	at             int64
}

func tableOf(rows []row) *graph.EdgeTable {
	t := &graph.EdgeTable{Types: types}
	for _, r := range rows {
		t.Source, t.Target, t.Type = append(t.Source, r.from), append(t.Target, r.to), append(t.Type, r.kind)
		t.Weight, t.Time, t.Things = append(t.Weight, r.weight), append(t.Time, r.at), max(t.Things, int(^r.to)+1)
	}
	return t
}

func nodes(t *testing.T, n int) *graph.Graph {
	t.Helper()
	var b graph.Builder
	for v := range n {
		b.Node(graph.IntKey(int64(v)))
	}
	g, err := b.Build(t.Context(), graph.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func link(t *testing.T, n int, rows []row, opt prepare.Options) (map[[2]int32]float64, *prepare.Report) {
	t.Helper()
	g, report, err := prepare.Links(t.Context(), nodes(t, n), tableOf(rows), opt)
	if err != nil {
		t.Fatal(err)
	}
	links := map[[2]int32]float64{}
	for v := range g.Order() {
		for i, w := range g.Neighbors(v) {
			if int(w) < v {
				continue
			}
			links[[2]int32{int32(v), w}] = 1
			if g.Weighted() {
				links[[2]int32{int32(v), w}] = g.Weights(v)[i]
			}
		}
	}
	return links, report
}

func randomRows(rng *rand.Rand, count int, n, things int32) []row {
	rows := make([]row, count)
	for i := range rows {
		r := row{rng.Int32N(n), ^rng.Int32N(things), rng.Int32N(2), rng.Float64() * 3, rng.Int64N(400) * day.Milliseconds()}
		if rng.IntN(4) == 0 {
			r.to, r.kind = rng.Int32N(n), 2
		}
		switch rng.IntN(10) {
		case 0:
			r.weight = math.NaN()
		case 1:
			r.weight = 0
		case 2:
			r.at = graph.NoTime
		}
		rows[i] = r
	}
	return rows
}

// slowLinks follows the rules word for word, for things that are too small for a ring.
func slowLinks(rows []row, opt prepare.Options) map[[2]int32]float64 {
	newest := graph.NoTime
	for _, r := range rows {
		newest = max(newest, r.at)
	}
	links, members := map[[2]int32]float64{}, map[int32]map[int32]float64{}
	for _, r := range rows {
		w := r.weight
		if math.IsNaN(w) {
			w = 1
		}
		if r.at != graph.NoTime {
			w *= math.Pow(0.5, float64(newest-r.at)/float64(opt.HalfLife.Milliseconds()))
		}
		switch factor := opt.TypeWeights[types[r.kind]]; {
		case w == 0 || r.from == r.to:
		case r.to >= 0:
			links[[2]int32{min(r.from, r.to), max(r.from, r.to)}] += w * factor
		default:
			if members[r.to] == nil {
				members[r.to] = map[int32]float64{}
			}
			members[r.to][r.from] += w * math.Sqrt(factor)
		}
	}
	for _, thing := range members {
		for a, wa := range thing {
			for b, wb := range thing {
				if a < b && len(thing) <= opt.ViaMax {
					links[[2]int32{a, b}] += wa * wb / float64(len(thing)-1)
				}
			}
		}
	}
	for pair, w := range links {
		if w < opt.MinWeight {
			delete(links, pair)
		}
	}
	return links
}

func TestLinksFollowTheRules(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		rows := randomRows(rng, 300, 40, 25)
		opt := prepare.Options{
			ViaMax: 8 + rng.IntN(10), HalfLife: 200 * day, MinWeight: rng.Float64() / 4,
			TypeWeights: map[string]float64{"A": 5, "B": rng.Float64(), "C": 0.3},
		}
		got, report := link(t, 40, rows, opt)
		want := slowLinks(rows, opt)
		if len(got) != len(want) || report.Links-report.Dropped != len(want) {
			t.Fatalf("%d links, want %d; %+v", len(got), len(want), report)
		}
		for pair, w := range want {
			if math.Abs(got[pair]-w) > 1e-12*w {
				t.Fatalf("the link %v weighs %v, want %v", pair, got[pair], w)
			}
		}
	}
}

func TestNeitherOrderNorThreadsMatter(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const n, things = 900, 150
	rows := randomRows(rng, 20_000, n, things)
	opt := prepare.Options{HalfLife: 90 * day, MinWeight: 0.01, TypeWeights: map[string]float64{"A": 3}, Threads: 1}
	want, wantReport := link(t, n, rows, opt)

	rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	renumbered := rng.Perm(things)
	for i, r := range rows {
		if r.to < 0 {
			rows[i].to = ^int32(renumbered[^r.to])
		}
	}
	opt.Threads = 5
	if got, report := link(t, n, rows, opt); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(report, wantReport) {
		t.Errorf("the links differ: %+v, want %+v", report, wantReport)
	}
}

// star joins the first n nodes to one thing.
func star(n int32) (rows []row) {
	for v := range n {
		rows = append(rows, row{v, ^0, 0, math.NaN(), graph.NoTime})
	}
	return rows
}

func TestEachMemberGetsTheWeightOneFromSixteenOthersAtMost(t *testing.T) {
	for _, size := range []int32{2, 9, 10, 17, 18, 19, 500} {
		links, _ := link(t, int(size), star(size), prepare.Options{})
		partners := min(int(size)-1, 16)
		degrees := make([]int, size)
		for pair, w := range links {
			degrees[pair[0]]++
			degrees[pair[1]]++
			if w != 1/float64(partners) {
				t.Fatalf("%d members: a link weighs %v", size, w)
			}
		}
		for v, degree := range degrees {
			if degree != partners {
				t.Fatalf("%d members: node %d has %d links", size, v, degree)
			}
		}
	}
}

func TestANewMemberChangesFewLinksOnAverage(t *testing.T) {
	const first, edits = 100, 200
	before, _ := link(t, first+edits, star(first), prepare.Options{})
	lost := 0
	for size := int32(first + 1); size <= first+edits; size++ {
		after, _ := link(t, first+edits, star(size), prepare.Options{})
		for pair := range before {
			if after[pair] == 0 {
				lost++
			}
		}
		before = after
	}
	// It parts 8 pairs, and the rare new order of the ring as many again.
	if lost > 40*edits {
		t.Errorf("%d new members took away %d links", edits, lost)
	}
}

func TestAThresholdAllowsForRounding(t *testing.T) {
	var rows []row
	for range 10 {
		rows = append(rows, row{0, 1, 0, 0.1, graph.NoTime})
	}
	if links, _ := link(t, 2, rows, prepare.Options{MinWeight: 1}); len(links) != 1 {
		t.Error("ten tenths are less than 1")
	}
}

func TestSharesAndWarnings(t *testing.T) {
	rows := append(star(30), row{0, 1, 1, 5, graph.NoTime})
	_, report := link(t, 30, rows, prepare.Options{})
	if got := fmt.Sprint(report.Types); got != "[{A 30 0.75} {B 1 0.25}]" {
		t.Errorf("the shares are %s", got)
	}
	wantWarnings(t, report, `the type "A" has the weight "weight"`, "30 members and carries 75%")

	_, report = link(t, 30, rows, prepare.Options{TypeWeights: map[string]float64{"A": 0.01}})
	wantWarnings(t, report, `the type "B" carries 97%`)

	rows = star(3)
	for i := range 200 {
		rows = append(rows, row{0, 1, 0, math.NaN(), int64(i)})
	}
	rows[0].at = (1000 * day).Milliseconds()
	_, report = link(t, 3, rows, prepare.Options{HalfLife: 30 * day})
	wantWarnings(t, report, "only 1 of the 201 edges")
}

func wantWarnings(t *testing.T, report *prepare.Report, wants ...string) {
	t.Helper()
	if len(report.Warnings) != len(wants) {
		t.Fatalf("the warnings are %q, want %q", report.Warnings, wants)
	}
	for i, want := range wants {
		if !strings.Contains(report.Warnings[i], want) {
			t.Errorf("%q lacks %q", report.Warnings[i], want)
		}
	}
}

func TestRefusals(t *testing.T) {
	huge := []row{{0, ^0, 0, 1e200, graph.NoTime}, {1, ^0, 0, 1e200, graph.NoTime}}
	for want, c := range map[string]struct {
		rows []row
		opt  prepare.Options
	}{
		"leaves none of the 6 links; the heaviest weighs 0.3333": {star(4), prepare.Options{MinWeight: 1}},
		"the smallest shared thing has 4 members":                {star(4), prepare.Options{ViaMax: 3}},
		"every type the weight 0":                                {star(4), prepare.Options{TypeWeights: map[string]float64{"A": 0}}},
		`the type "a", which no selected edge has`:               {star(4), prepare.Options{TypeWeights: map[string]float64{"a": 2}}},
		"HalfLife needs the edges' times":                        {star(4), prepare.Options{HalfLife: day}},
		"MinWeight is NaN":                                       {star(4), prepare.Options{MinWeight: math.NaN()}},
		"not among the 4 nodes":                                  {star(5), prepare.Options{}},
		"has the weight +Inf":                                    {huge, prepare.Options{}},
	} {
		if _, _, err := prepare.Links(t.Context(), nodes(t, 4), tableOf(c.rows), c.opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
