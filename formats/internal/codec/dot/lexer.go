package dot

import (
	"bytes"
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
)

// A token is a word or a mark of the language.
type token struct {
	// mark is a keyword in lower case, or punctuation. It is isID for an id, and
	// empty at the end of the input.
	mark string
	text string // of an id
	bare bool   // the id had no quotes
	line int
}

const isID = "id"

var keywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}

func (t token) String() string {
	switch t.mark {
	case "":
		return "the end of the file, which may be truncated"
	case isID:
		return scan.Quote(t.text)
	}
	return scan.Quote(t.mark)
}

type lexer struct{ scan.Window }

var (
	inString = scan.Except(`"\`)
	inHTML   = scan.Except("<>")
	inWord   = func() *scan.ByteSet {
		set := scan.Only("_.0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
		for c := 0x80; c < len(set); c++ {
			set[c] = true
		}
		return set
	}()
)

// skip moves past white space and comments, and returns the next two bytes or fewer.
func (l *lexer) skip() ([]byte, error) {
	for {
		l.SkipSpace()
		switch ahead := l.Peek(2); {
		case bytes.HasPrefix(ahead, []byte("#")) || string(ahead) == "//":
			l.Take(l.Span(0, scan.InLine))
		case string(ahead) == "/*":
			end := l.Index(2, "*/")
			if end < 0 {
				return nil, l.Errorf("the comment is not closed; the file may be truncated")
			}
			l.Pos += end + 2
		case len(ahead) == 0:
			return nil, l.Err()
		default:
			return ahead, nil
		}
	}
}

func (l *lexer) next() (token, error) {
	ahead, err := l.skip()
	t := token{line: l.Line()}
	const punctuation = "{}[]=;,:"
	switch {
	case len(ahead) == 0:
	case string(ahead) == "--":
		t.mark, l.Pos = "--", l.Pos+2
	case string(ahead) == "->":
		t.mark, l.Pos = "->", l.Pos+2
	case strings.IndexByte(punctuation, ahead[0]) >= 0:
		i := strings.IndexByte(punctuation, ahead[0])
		t.mark, l.Pos = punctuation[i:i+1], l.Pos+1
	case ahead[0] == '"':
		t.mark = isID
		t.text, err = l.joined()
	case ahead[0] == '<':
		t.mark = isID
		t.text, err = l.html()
	case inWord[ahead[0]] || ahead[0] == '-' && len(ahead) > 1 && isDigit(ahead[1]):
		t.mark, t.text, t.bare = isID, l.word(), true
		if i := slices.IndexFunc(keywords, func(k string) bool { return strings.EqualFold(k, t.text) }); i >= 0 {
			t.mark = keywords[i]
		}
	default:
		err = l.Errorf("%s may stand only inside double quotes", scan.Quote(ahead[:1]))
	}
	return t, err
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' || c == '.' }

// word reads a name or a number. DOT has no exponents, but programs write 1e-05 all the same.
func (l *lexer) word() string {
	end := l.Span(1, inWord)
	if rest := l.Peek(end + 2); len(rest) == end+2 && (isDigit(rest[0]) || rest[0] == '-') &&
		rest[end-1]|0x20 == 'e' && (rest[end] == '-' || rest[end] == '+') && isDigit(rest[end+1]) {
		end = l.Span(end+1, inWord)
	}
	return string(l.Take(end))
}

// joined reads quoted strings with + between them.
func (l *lexer) joined() (string, error) {
	var text []byte
	for {
		end := l.Span(1, inString)
		for end < len(l.Rest()) && l.Rest()[end] == '\\' {
			end = l.Span(end+2, inString)
		}
		if end >= len(l.Rest()) {
			return "", l.Errorf("the string is not closed; the file may be truncated")
		}
		if text = unquote(text, l.Rest()[1:end]); len(text) > scan.MaxToken {
			return "", scan.TooLong(l.Line(), "string")
		}
		l.Pos += end + 1
		if ahead, err := l.skip(); !bytes.HasPrefix(ahead, []byte("+")) {
			return string(text), err
		}
		l.Pos++
		if ahead, _ := l.skip(); !bytes.HasPrefix(ahead, []byte(`"`)) {
			return "", l.Errorf("a quoted string must follow +")
		}
	}
}

// escapes are all that DOT has. Other backslashes are part of the text.
var escapes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// unquote appends the text that stood between two quotes. Graphviz draws a
// numeric reference such as &#92; as its character, so those are replaced too.
func unquote(dst, raw []byte) []byte {
	if raw = scan.UnifyLineEnds(raw); bytes.IndexByte(raw, '\\') >= 0 {
		raw = []byte(escapes.Replace(string(raw)))
	}
	return xmlscan.Unescape(dst, raw, false)
}

// html reads an id in angle brackets, and keeps those.
func (l *lexer) html() (string, error) {
	end := 0
	for depth := 0; end == 0 || depth > 0; end++ {
		if end = l.Span(end, inHTML); end >= len(l.Rest()) {
			return "", l.Errorf("the < is not closed; the file may be truncated")
		}
		if l.Rest()[end] == '<' {
			depth++
		} else {
			depth--
		}
	}
	return string(scan.UnifyLineEnds(l.Take(end))), nil
}
