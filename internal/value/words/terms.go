package words

import (
	"fmt"
	"iter"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/commtag/commtag/internal/value/lazy"
)

// Terms yields the words of a value if kind is Text, and otherwise its categories as they
// are spelt. The bytes are valid only until the next term.
func Terms(value any, kind Kind) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, item := range Items(value) {
			if kind != Text {
				if !yield([]byte(item)) {
					return
				}
				continue
			}
			for word := range Of(item) {
				if !yield(word) {
					return
				}
			}
		}
	}
}

// Items returns the items of a list as text, or else the one value. It leaves out what is nil,
// NaN or blank. A list may be spelt in a cell as JSON, Python or NumPy would: ['a', 'b'].
func Items(value any) []string {
	var text string
	switch x := value.(type) {
	case nil:
	case string:
		text = strings.TrimSpace(x)
		if strings.HasPrefix(text, "[") && spelledList().MatchString(text) {
			return spelledItems(text)
		}
	case float64: // A data frame holds integers with gaps so.
		if !math.IsNaN(x) {
			text = strconv.FormatFloat(x, 'f', -1, 64)
		}
	default:
		if list := reflect.ValueOf(value); list.Kind() == reflect.Slice {
			var items []string
			for i := range list.Len() {
				items = append(items, Items(list.Index(i).Interface())...)
			}
			return items
		}
		text = fmt.Sprint(x)
	}
	if text == "" {
		return nil
	}
	return []string{text}
}

const itemPattern = `"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[-+]?\d[\d.]*`

var (
	spelledItem = lazy.Regexp(itemPattern)
	spelledList = lazy.Regexp(`^\[\s*(?:(?:` + itemPattern + `)[\s,]*)*\]$`)
)

func spelledItems(list string) (items []string) {
	for _, item := range spelledItem().FindAllString(list, -1) {
		if quote := item[0]; quote == '"' || quote == '\'' {
			item = strings.TrimSpace(unescape(item[1:len(item)-1], quote))
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// unescape resolves the escapes that Go shares with JSON and Python, and keeps any other.
func unescape(text string, quote byte) string {
	var plain strings.Builder
	for text != "" {
		r, _, rest, err := strconv.UnquoteChar(text, quote)
		if err != nil {
			r, rest = rune(text[0]), text[1:]
		}
		plain.WriteRune(r)
		text = rest
	}
	return plain.String()
}
