package config

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A file's values carry their types, and are held to them. Flags and variables
// are only text, and take the type of the field that they fill.
type (
	text  string   // a flag's or variable's value
	texts []string // the values of a repeated flag
)

// A custom is a field with the values that it takes from a file, and its way of storing one.
type custom struct {
	accepts schema
	store   func(raw any) error
}

// customOf completes a field that is given as a pointer.
func customOf(field any) custom {
	switch dst := field.(type) {
	case custom:
		return dst
	case *string:
		return plain(dst, asString, typed("string"))
	case *bool:
		return plain(dst, asBool, typed("boolean"))
	case *time.Duration:
		const pattern = `^(0|([0-9.]+(ns|us|µs|ms|s|m|h))+)$`
		return plain(dst, asDuration, schema{"type": []string{"string", "integer"}, "pattern": pattern, "minimum": 0, "maximum": 0})
	case *[]string:
		return plain(dst, asList, schema{"type": []string{"array", "string", "null"}, "items": typed("string"), "pattern": "^[^,]*$"})
	case *map[string]string:
		values := typed("number", "string", "boolean")
		return plain(dst, asTextParams, schema{"type": []string{"object", "null"}, "additionalProperties": values})
	case *map[string]any:
		return plain(dst, asTypedParams, typed("object", "null"))
	}
	return custom{schema{"type": "integer", "minimum": 0}, func(raw any) error { return setCount(reflect.ValueOf(field).Elem(), raw) }}
}

// plain is a field that stores whatever as makes of a value.
func plain[T any](dst *T, as func(raw any) (T, error), accepts schema) custom {
	return custom{accepts, func(raw any) (err error) {
		*dst, err = as(raw)
		return err
	}}
}

// wrongType names the kind of a value and not the value, which may be a password.
func wrongType(want string, raw any) error {
	got := "a number"
	switch raw.(type) {
	case nil:
		got = "nothing"
	case string, text:
		got = "text"
	case bool:
		got = "true or false"
	case []any:
		got = "a list"
	case map[string]any:
		got = "a block of keys"
	}
	return fmt.Errorf("expected %s, found %s", want, got)
}

// wrongValue quotes a mistyped number or word, for settings that are never secret.
func wrongValue(want string, raw any) error {
	switch raw.(type) {
	case string:
		return fmt.Errorf("expected %s, found the text %q", want, raw)
	case text:
		return fmt.Errorf("expected %s, found %q", want, raw)
	case int64, uint64, float64:
		return fmt.Errorf("expected %s, found %v", want, raw)
	}
	return wrongType(want, raw)
}

func asString(raw any) (string, error) {
	switch raw := raw.(type) {
	case string:
		return raw, nil
	case text:
		return string(raw), nil
	case bool, int64, uint64, float64:
		return "", fmt.Errorf("%w; if it is meant as text, put it in quotes", wrongType("text", raw))
	}
	return "", wrongType("text", raw)
}

func asBool(raw any) (bool, error) {
	switch raw := raw.(type) {
	case bool:
		return raw, nil
	case text:
		if b, err := strconv.ParseBool(string(raw)); err == nil {
			return b, nil
		}
	}
	return false, wrongValue("true or false", raw)
}

func asFloat(raw any) (float64, error) {
	switch raw := raw.(type) {
	case int64:
		return float64(raw), nil
	case float64:
		return raw, nil
	case text:
		if f, err := strconv.ParseFloat(string(raw), 64); err == nil {
			return f, nil
		}
	}
	return 0, wrongValue("a number", raw)
}

// setCount fills an integer field of any width. No setting is negative.
func setCount(field reflect.Value, raw any) error {
	digits := ""
	switch raw := raw.(type) {
	case int64, uint64, text:
		digits = fmt.Sprint(raw)
	case float64:
		digits = strconv.FormatFloat(raw, 'f', -1, 64)
	}
	bits := field.Type().Bits()
	if field.CanInt() {
		bits--
	}
	n, err := strconv.ParseUint(digits, 10, bits)
	if errors.Is(err, strconv.ErrRange) {
		return wrongValue(fmt.Sprint("a whole number up to ", n), raw)
	} else if err != nil {
		return wrongValue("a whole number, 0 or more", raw)
	}
	field.Set(reflect.ValueOf(n).Convert(field.Type()))
	return nil
}

func asDuration(raw any) (time.Duration, error) {
	written := fmt.Sprint(raw)
	if d, err := time.ParseDuration(written); err == nil && d >= 0 {
		return d, nil
	}
	if d, err := time.ParseDuration(written + "s"); err == nil && d > 0 && jsonNumber().MatchString(written) {
		return 0, fmt.Errorf("%s has no unit; write %ss for seconds, or use m or h", written, written)
	}
	return 0, wrongValue("a duration such as 90s, 30m or 2h", raw)
}

// asList takes a lone string as a list of one, but not one with a comma, which
// may be meant as several.
func asList(raw any) ([]string, error) {
	switch raw := raw.(type) {
	case nil:
		return nil, nil
	case texts:
		return slices.Clone(raw), nil
	case text:
		return splitVariable(raw)
	case string:
		if !strings.Contains(raw, ",") {
			return []string{raw}, nil
		}
		return nil, fmt.Errorf(`%w; write ["a", "b"], since text is not split at commas`, wrongValue("a list", raw))
	case []any:
		list := make([]string, len(raw))
		for i, item := range raw {
			var err error
			if list[i], err = asString(item); err != nil {
				return nil, fmt.Errorf("item %d: %w", i+1, err)
			}
		}
		return list, nil
	}
	return nil, wrongType("a list", raw)
}

// splitVariable reads a list from a variable: a JSON array, or items between commas.
func splitVariable(raw text) ([]string, error) {
	if strings.HasPrefix(string(raw), "[") {
		list, err := parseJSON(string(raw))
		if err != nil {
			return nil, err
		}
		return asList(list)
	}
	list := strings.Split(string(raw), ",")
	for i := range list {
		list[i] = strings.TrimSpace(list[i])
	}
	return list, nil
}
