package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commtag/commtag/internal/collect/lists"
)

// share is a field that takes a number from 0 to 1.
func share(dst **float64) custom {
	return custom{schema{"type": "number", "minimum": 0, "maximum": 1}, func(raw any) error {
		if f, err := asFloat(raw); err == nil && 0 <= f && f <= 1 {
			*dst = &f
			return nil
		}
		return wrongValue("a share from 0 to 1, such as 0.3 for 30%", raw)
	}}
}

// shareOrAuto is a field that takes a share, or the word auto for nil.
func shareOrAuto(dst **float64) custom {
	number := share(dst)
	return custom{schema{"anyOf": []schema{number.accepts, {"const": "auto"}}}, func(raw any) error {
		if word, _ := asString(raw); word == "auto" {
			*dst = nil
			return nil
		}
		if number.store(raw) != nil {
			return wrongValue("auto, or a share from 0 to 1", raw)
		}
		return nil
	}}
}

func asAmount(raw any) (float64, error) {
	if x, err := asFloat(raw); err == nil && x >= 0 && !math.IsInf(x, 0) {
		return x, nil
	}
	return 0, wrongValue("a number, 0 or more", raw)
}

// amount is a field that takes a number that is not negative.
func amount(dst *float64) custom { return plain(dst, asAmount, schema{"type": "number", "minimum": 0}) }

// typeWeights takes a block of types and numbers, or TYPE=W items.
func typeWeights(dst *map[string]float64) custom {
	accepts := schema{
		"type":  []string{"object", "array", "null"},
		"items": schema{"type": "string", "pattern": ".=."}, "additionalProperties": schema{"type": "number", "minimum": 0},
	}
	return custom{accepts, func(raw any) error {
		if _, isList := raw.([]any); isList {
			items, err := asList(raw)
			if err != nil {
				return err
			}
			raw = texts(items)
		}
		pairs, err := asPairs(raw)
		for _, name := range slices.Sorted(maps.Keys(pairs)) {
			if w, wrong := asAmount(pairs[name]); wrong != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, wrong))
			} else {
				*dst = lists.With(*dst, name, w)
			}
		}
		return err
	}}
}

// age is a field that takes a duration, which may also be in days, weeks or years.
func age(dst *time.Duration) custom {
	return custom{typed("string"), func(raw any) error {
		written := strings.TrimSpace(fmt.Sprint(raw))
		d, _ := time.ParseDuration(written)
		if parts := regexp.MustCompile(`^([0-9.]+) ?(d|days?|w|weeks?|y|years?)$`).FindStringSubmatch(written); parts != nil {
			count, _ := strconv.ParseFloat(parts[1], 64)
			days := count * map[byte]float64{'d': 1, 'w': 7, 'y': 365}[parts[2][0]]
			if nanos := days * float64(24*time.Hour); nanos < math.MaxInt64 {
				d = time.Duration(nanos)
			}
		}
		if d <= 0 {
			return wrongValue("an age such as 12h, 90d, 26w or 2y, above zero and up to 290y", raw)
		}
		*dst = d
		return nil
	}}
}
