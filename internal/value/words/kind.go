package words

import (
	"math"
	"math/big"
	"reflect"
	"strings"

	"github.com/commtag/commtag/internal/value/number"
)

// A Kind is a way to take an attribute's values. The empty Kind is none, or not yet known.
type Kind string

// The kinds.
const (
	Text      Kind = "text"
	Category  Kind = "category"
	Number    Kind = "number"
	Embedding Kind = "embedding"
)

// MayBeEmbedding reports whether the values of an attribute that is to be taken so may be embeddings.
func (k Kind) MayBeEmbedding() bool { return k == "" || k == Embedding }

var kindNames = map[string]Kind{
	"text": Text, "words": Text, "category": Category, "categories": Category,
	"number": Number, "numbers": Number, "embedding": Embedding, "vector": Embedding,
}

// CutKind splits a setting such as "title:text". Any other colon is part of the name.
func CutKind(setting string) (name string, kind Kind) {
	at := strings.LastIndexByte(setting, ':')
	if kind = kindNames[setting[at+1:]]; at <= 0 || kind == "" {
		return setting, ""
	}
	return setting[:at], kind
}

// KindOfValue returns Number, Embedding, Text for all else, or "" for no value. It is for
// the whole attribute to tell categories from text.
func KindOfValue(value any) Kind {
	switch x := value.(type) {
	case nil:
		return ""
	case interface{ Numbers() int }: // a packed embedding
		return Embedding
	case string:
		return kindOfText(strings.TrimSpace(x))
	case *big.Int:
		return Number
	}
	v := reflect.ValueOf(value)
	switch {
	case v.CanFloat() && math.IsNaN(v.Float()):
		return ""
	case isNumber(v):
		return Number
	case v.Kind() != reflect.Slice:
		return Text
	}
	var kind Kind
	for i := range v.Len() {
		item := v.Index(i)
		if item.Kind() == reflect.Interface {
			item = item.Elem()
		}
		if isNumber(item) {
			kind = Embedding
		} else if item.IsValid() {
			return Text
		}
	}
	return kind
}

func isNumber(v reflect.Value) bool { return v.CanFloat() || v.CanInt() || v.CanUint() }

func kindOfText(text string) Kind {
	if text == "" || text == "[]" {
		return ""
	}
	const longestNumber = 40
	if len(text) <= longestNumber {
		if x, ok := number.Float([]byte(text)); ok {
			return KindOfValue(x)
		}
	}
	if _, ok := number.List(nil, []byte(text)); ok {
		return Embedding
	}
	return Text
}

// KindOf returns the kind that most of an attribute's values have, or "" if there are none.
// Texts are categories if they are single words, or if they are short and mostly repeated.
// The order of the values does not matter.
func KindOf(values []any) Kind {
	counts := map[Kind]int{}
	for _, value := range values {
		counts[KindOfValue(value)]++
	}
	delete(counts, "")
	var most Kind
	for _, kind := range []Kind{Embedding, Text, Number} {
		if counts[kind] > counts[most] {
			most = kind
		}
	}
	if most == Text && areCategories(values) {
		return Category
	}
	return most
}

func areCategories(values []any) bool {
	const mostWords, mostBytes = 5, 100
	var items, long, phrases int
	seen := map[string]int{}
	for _, value := range values {
		for _, item := range Items(value) {
			items++
			words := mostWords + 1
			if len(item) <= mostBytes {
				words = count(item)
			}
			if words > 1 {
				phrases++
			}
			if words > mostWords {
				long++
			} else {
				seen[item]++
			}
		}
	}
	repeated := 0
	for _, times := range seen {
		if times > 1 {
			repeated += times
		}
	}
	return phrases == 0 || 10*long <= items && 2*repeated >= items && 2*len(seen) <= items
}

func count(text string) (words int) {
	for range Of(text) {
		words++
	}
	return words
}
