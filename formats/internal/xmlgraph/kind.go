package xmlgraph

import (
	"bytes"
	"math/big"
	"strconv"
	"strings"

	"github.com/commtag/commtag/formats/internal/sink"
	"github.com/commtag/commtag/formats/internal/syntax/jsonvalue"
	"github.com/commtag/commtag/internal/value/number"
)

// A Kind is the type of a value.
type Kind int

// The kinds.
const (
	Text Kind = iota
	Boolean
	Integer
	Real
	JSON
)

var kinds = map[string]Kind{
	"boolean": Boolean, "bool": Boolean,
	"int": Integer, "integer": Integer, "long": Integer, "short": Integer, "byte": Integer, "biginteger": Integer,
	"float": Real, "double": Real, "bigdecimal": Real,
}

// Named returns the kind that a file's name for a type stands for. An unknown type is text.
func Named(name string) Kind { return kinds[strings.ToLower(name)] }

// String returns the name under which k is declared.
func (k Kind) String() string {
	return [...]string{Text: "string", Boolean: "boolean", Integer: "long", Real: "double", JSON: "string"}[k]
}

// KindOf returns the kind that holds an attribute's value.
func KindOf(value any) Kind {
	switch x := value.(type) {
	case bool:
		return Boolean
	case int64, *big.Int:
		return Integer
	case float64:
		return Real
	case string:
		if IsLegal(x) {
			return Text
		}
	}
	return JSON
}

// common returns the kind to declare for values of the kinds k and other. It is never JSON.
func (k Kind) common(other Kind) Kind {
	switch {
	case k == other && k != JSON:
		return k
	case k == Integer && other == Real || k == Real && other == Integer:
		return Real
	}
	return Text
}

// Spell returns the text of a value whose attribute is declared as k, and
// whether it needs the JSONMark.
func (k Kind) Spell(value any) (text string, marked bool) {
	if KindOf(value) != k {
		return string(jsonvalue.Append(nil, value)), true
	}
	return jsonvalue.Spell(value), false
}

// Parse returns the value that text spells. Blank text is no value, unless k is
// Text. If the text does not fit k, it is returned as it is.
func (k Kind) Parse(text []byte) (x sink.Value, present, fits bool) {
	if k == Text {
		return sink.Text(text), true, true
	}
	word := bytes.TrimSpace(text)
	if len(word) == 0 {
		return sink.Value{}, false, true
	}
	switch k {
	case Boolean:
		if b, ok := ParseBool(word); ok {
			return sink.Any(b), true, true
		}
	case Integer:
		if x, ok := sink.Number(word); ok {
			return x, true, true
		}
	case Real:
		if x, ok := number.Float(word); ok {
			return sink.Float(x), true, true
		}
		// graph-tool writes reals in hexadecimal, so that no digit is lost.
		if x, err := strconv.ParseFloat(string(word), 64); err == nil {
			return sink.Float(x), true, true
		}
	default:
		if x, err := jsonvalue.Parse(word); err == nil {
			return sink.Any(x), true, true
		}
	}
	return sink.Text(text), true, false
}

// ParseBool reads 1, 0, true or false, in any case.
func ParseBool(word []byte) (value, ok bool) {
	value = string(word) == "1" || bytes.EqualFold(word, []byte("true"))
	return value, value || string(word) == "0" || bytes.EqualFold(word, []byte("false"))
}
