package sink

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/graph"
)

// A weigher picks each edge's weight from among its attributes.
type weigher struct {
	name       string
	named, off bool

	given  bool    // the next edge has a weight
	number float64 // that weight
	bad    string  // or, if it is no number, how it looks

	found  bool
	likely string // a numeric attribute that may have been meant as the weights
}

func newWeigher(opt Options) weigher {
	return weigher{name: cmp.Or(opt.Weight, "weight"), named: opt.Weight != "", off: opt.Unweighted}
}

func (k *weigher) wants(name string) bool {
	return !k.off && (name == k.name || name == "value" && k.likely == "")
}

func (k *weigher) offer(name string, x Value) {
	if !k.wants(name) {
		return
	}
	number, present, ok := x.number()
	if name != k.name {
		if _, isBool := x.other.(bool); present && ok && !isBool {
			k.likely = name
		}
		return
	}
	k.given, k.number, k.bad = present, number, ""
	if present && !ok {
		k.bad = scan.Quote(fmt.Sprint(x.Interface()))
	}
}

func (k *weigher) addEdge(b *graph.Builder, v, w int) error {
	k.given, k.found = false, true
	if k.bad != "" {
		return fmt.Errorf("the edge between %q and %q has the %s %s, which is not a number; --unweighted ignores weights",
			b.Key(v), b.Key(w), k.name, k.bad)
	}
	if err := b.AddWeightedEdge(v, w, k.number); err != nil {
		return fmt.Errorf("%w; --unweighted ignores them", err)
	}
	return nil
}

// WeighBy takes the weights from the attribute name, which is what the file
// calls the one that Options.Weight points at. Call it before giving edges.
func (s *Sink) WeighBy(name string) { s.weight.name = name }

// SuggestWeight names a numeric edge attribute to point out if no edge has a weight.
func (s *Sink) SuggestWeight(name string) { s.weight.likely = name }

// checkWeights refuses a named weight that no edge has, and points out a likely one.
func (s *Sink) checkWeights() error {
	switch k := &s.weight; {
	case k.off || k.found || s.edges == 0:
	case s.opt.Document && (!k.named || slices.Contains(s.edgeNames.list, k.name)):
	case k.named && len(s.edgeNames.list) == 0:
		return fmt.Errorf("no edge has the attribute %q, or any other; leave out --weight", k.name)
	case k.named:
		return fmt.Errorf("no edge has a value for the attribute %q that --weight names; the edges have: %s",
			k.name, strings.Join(s.edgeNames.list, ", "))
	case k.likely != "":
		s.Warn(fmt.Sprintf(`the edges have a numeric %q and no "weight"; --weight %s would use it`, k.likely, shellWord(k.likely)))
	default:
		if i := slices.IndexFunc(s.edgeNames.list, soundsLikeWeight); i >= 0 {
			name := s.edgeNames.list[i]
			s.Warn(fmt.Sprintf(`the edges have %q and no "weight"; --weight %s would use it`, name, shellWord(name)))
		}
	}
	return nil
}

// soundsLikeWeight recognises names such as "Weight", "Edge Weight" and "weight:float".
func soundsLikeWeight(name string) bool {
	return name != "weight" && strings.Contains(strings.ToLower(name), "weight")
}

func shellWord(name string) string {
	if strings.ContainsAny(name, " ()") {
		return strconv.Quote(name)
	}
	return name
}

// number returns x as a weight. Nil and blank text are no weight at all.
func (x Value) number() (number float64, present, ok bool) {
	switch x.kind {
	case intKind:
		return float64(x.int), true, true
	case floatKind:
		return x.float, true, true
	case textKind:
		text := bytes.TrimSpace(x.text)
		number, ok = scan.Float(text)
		return number, len(text) > 0, ok
	}
	switch value := x.other.(type) {
	case int64:
		return float64(value), true, true
	case float64:
		return value, true, true
	case *big.Int:
		number, _ = value.Float64()
		return number, true, true
	case bool:
		if value {
			number = 1
		}
		return number, true, true
	case string:
		return Text([]byte(value)).number()
	}
	return 0, x.other != nil, false
}
