package algo

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A param is a parameter of an algorithm or a bridge rule. It takes a number
// from min to max, or one of its words. If max is 0 it takes only words.
type param struct {
	name, summary string
	fallback      string // the default, as a user would type it
	min, max      float64
	aboveMin      bool // min itself is not allowed
	integer       bool
	words         []string
}

// unbounded is the max of a param that has none.
const unbounded = math.MaxFloat64

// auto is the word for a value that the algorithm chooses. It then stores its
// choice in the run's params.
const auto = "auto"

// values maps each parameter to a float64, an int or a word.
type values map[string]any

func (v values) float(name string) float64 { return v[name].(float64) }

func parseParams(owner string, params []param, given map[string]string) (values, error) {
	parsed := values{}
	var names []string
	var errs []error
	for _, p := range params {
		names = append(names, p.name)
		text, ok := given[p.name]
		if !ok {
			text = p.fallback
		}
		if parsed[p.name], ok = p.parse(strings.TrimSpace(text)); !ok {
			errs = append(errs, fmt.Errorf("parameter %s of %s is %q; it must be %s", p.name, owner, text, p.allowed()))
		}
	}
	known := "it has no parameters"
	if len(names) > 0 {
		known = "it takes " + strings.Join(names, ", ")
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			errs = append(errs, fmt.Errorf("unknown parameter %q for %s; %s", name, owner, known))
		}
	}
	return parsed, errors.Join(errs...)
}

func (p param) parse(text string) (value any, ok bool) {
	if slices.Contains(p.words, text) {
		return text, true
	}
	x, ok := parseNumber(text)
	ok = ok && p.max != 0 && x >= p.min && x <= p.max && (!p.aboveMin || x > p.min)
	if p.integer {
		return int(x), ok && x == math.Trunc(x) && x <= math.MaxInt32
	}
	return x, ok
}

// parseNumber reads a decimal number, or a fraction such as 1/3.
func parseNumber(text string) (float64, bool) {
	top, bottom, isFraction := strings.Cut(text, "/")
	x, err := strconv.ParseFloat(top, 64)
	if err != nil || !isFraction {
		return x, err == nil
	}
	y, err := strconv.ParseFloat(bottom, 64)
	return x / y, err == nil
}

func (p param) allowed() string {
	choices := slices.Clone(p.words)
	kind := "a number"
	if p.integer {
		kind = "an integer"
	}
	switch {
	case p.max == 0:
	case p.aboveMin && p.max == unbounded:
		choices = append(choices, fmt.Sprintf("%s above %g", kind, p.min))
	case p.aboveMin:
		choices = append(choices, fmt.Sprintf("%s above %g and at most %g", kind, p.min, p.max))
	case p.max == unbounded:
		choices = append(choices, fmt.Sprintf("%s of at least %g", kind, p.min))
	default:
		choices = append(choices, fmt.Sprintf("%s from %g to %g", kind, p.min, p.max))
	}
	return strings.Join(choices, " or ")
}

func describeParams(params []param) []ParamInfo {
	var infos []ParamInfo
	for _, p := range params {
		infos = append(infos, ParamInfo{p.name, p.fallback, p.allowed(), p.summary})
	}
	return infos
}
