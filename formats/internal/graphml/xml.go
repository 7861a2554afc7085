package graphml

import (
	"bytes"

	"github.com/commtag/commtag/formats/internal/entity"
	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/formats/internal/window"
)

// A decoder walks the elements of an XML document. It ignores namespaces,
// allows control characters, and never reads or expands what a DOCTYPE defines.
type decoder struct {
	window.Window
	// The current start tag, valid until the decoder next moves.
	name  []byte // without its prefix
	attrs []attribute

	empty   bool   // the current element closes itself
	open    []byte // the names of the open elements
	starts  []int  // where each begins in open
	text    []byte // collected by next
	decoded []byte // holds the attributes' values that had references
	igraph  bool   // a comment says that igraph wrote the file
}

type attribute struct{ name, value []byte }

var (
	inName    = window.Except(" \t\r\n/>=<\"'")
	inText    = window.Except("<")
	verbatim  = window.Except("&\t\r\n")
	inDoctype = window.Except("[>")
)

// maxAttributes bounds the memory that one tag can claim.
const maxAttributes = 1 << 20

// next moves to the next child of the current element, and returns false at the
// end of that element instead. If collect is set, it adds what it passes to text.
func (d *decoder) next(collect bool) (bool, error) {
	if d.empty {
		d.empty = false
		return false, nil
	}
	for {
		end := d.Span(0, inText)
		if collect {
			d.text = entity.Decode(d.text, entity.UnifyLineEnds(d.Rest()[:end]), true)
		}
		d.Pos += end
		var err error
		switch ahead := d.Peek(2); {
		case len(d.text) > scan.MaxToken:
			return false, scan.TooLong(d.Line(), "text")
		case len(ahead) == 0 && len(d.starts) == 0:
			return false, d.Err()
		case len(ahead) < 2:
			return false, d.truncated()
		case ahead[1] == '/':
			return false, d.endTag()
		case ahead[1] == '?':
			_, err = d.through("<?", "?>")
		case ahead[1] == '!':
			err = d.declaration(collect)
		default:
			return true, d.startTag()
		}
		if err != nil {
			return false, err
		}
	}
}

// skip moves past the rest of the current element.
func (d *decoder) skip() error { return d.children(d.skip) }

// children calls child at the start of each child, which it must read to its end.
func (d *decoder) children(child func() error) error {
	for {
		more, err := d.next(false)
		if err == nil && more {
			err = child()
		}
		if err != nil || !more {
			return err
		}
	}
}

// content returns the text of the current element up to its first child, if it
// has one. The decoder is then at that child, or else past the element.
func (d *decoder) content() (text []byte, child bool, err error) {
	d.text = d.text[:0]
	child, err = d.next(true)
	return d.text, child, err
}

// attr returns the value of an attribute of the current tag.
func (d *decoder) attr(name string) ([]byte, bool) {
	for i := range d.attrs {
		if string(d.attrs[i].name) == name {
			return d.attrs[i].value, true
		}
	}
	return nil, false
}

func (d *decoder) attrText(name string) string {
	value, _ := d.attr(name)
	return string(value)
}

func (d *decoder) truncated() error {
	if len(d.starts) == 0 {
		return d.Errorf("the file ends inside a tag; it may be truncated")
	}
	return d.Errorf("the file ends before the element %s is closed; it may be truncated", scan.Quote(d.innermost()))
}

func (d *decoder) innermost() []byte { return d.open[d.starts[len(d.starts)-1]:] }

// through moves past closing, and returns what lies between it and opening.
func (d *decoder) through(opening, closing string) ([]byte, error) {
	end := d.Index(len(opening), closing)
	if end < 0 {
		return nil, d.Errorf("%s has no %s; the file may be truncated", opening, closing)
	}
	inner := d.Rest()[len(opening):end]
	d.Pos += end + len(closing)
	return inner, nil
}

func (d *decoder) declaration(collect bool) error {
	const comment, cdata = "<!--", "<![CDATA["
	switch ahead := d.Peek(len(cdata)); {
	case bytes.HasPrefix(ahead, []byte(comment)):
		text, err := d.through(comment, "-->")
		d.igraph = d.igraph || bytes.HasPrefix(text, []byte(" Created by igraph"))
		return err
	case string(ahead) == cdata:
		text, err := d.through(cdata, "]]>")
		if collect {
			d.text = append(d.text, entity.UnifyLineEnds(text)...)
		}
		return err
	case bytes.HasPrefix(ahead, []byte("<!ENTITY")):
		return d.Errorf("the file defines an XML entity, and entities are never expanded; write its text in place")
	}
	// The declarations inside a DOCTYPE's brackets are then met one by one.
	end := d.Span(len("<!"), inDoctype)
	if end >= len(d.Rest()) {
		return d.truncated()
	}
	d.Pos += end + 1
	return nil
}

func (d *decoder) endTag() error {
	nameEnd := d.Span(len("</"), inName)
	end := d.Span(nameEnd, window.Space)
	rest := d.Rest()
	switch name := rest[len("</"):nameEnd]; {
	case end == len(rest):
		return d.truncated()
	case rest[end] != '>' || len(d.starts) == 0:
		return d.Errorf("the end tag %s is malformed or closes nothing", scan.Quote(name))
	case !bytes.Equal(name, d.innermost()):
		return d.Errorf("the element %s is closed by %s", scan.Quote(d.innermost()), scan.Quote(rest[:end+1]))
	}
	last := len(d.starts) - 1
	d.open, d.starts = d.open[:d.starts[last]], d.starts[:last]
	d.Pos += end + 1
	return nil
}

func (d *decoder) startTag() error {
	for {
		end, ok := d.parseTag(d.Rest())
		if ok {
			d.Pos += end
			break
		}
		if len(d.attrs) == maxAttributes {
			return d.Errorf("the tag has more attributes than the limit of %d", maxAttributes)
		}
		if end < len(d.Rest()) {
			return d.Errorf("the tag %s is malformed; in text, < must be written &lt;", scan.Quote(d.Rest()[:end+1]))
		}
		if !d.More() {
			return d.truncated()
		}
	}
	if len(d.starts) == scan.MaxDepth {
		return scan.TooDeep(d.Line())
	}
	if !d.empty {
		d.starts, d.open = append(d.starts, len(d.open)), append(d.open, d.name...)
	}
	d.name = d.name[bytes.IndexByte(d.name, ':')+1:]
	return nil
}

// parseTag returns the length of the start tag that begins text. If it is not
// whole and well formed, it returns where that showed.
func (d *decoder) parseTag(text []byte) (int, bool) {
	i := span(text, 1, inName)
	d.name, d.attrs, d.decoded = text[1:i], d.attrs[:0], d.decoded[:0]
	for len(d.name) > 0 && len(d.attrs) < maxAttributes {
		if i = span(text, i, window.Space); i == len(text) {
			break
		}
		if d.empty = text[i] == '/'; d.empty {
			i++
		}
		if i < len(text) && text[i] == '>' {
			return i + 1, true
		}
		name := text[i:span(text, i, inName)]
		i = span(text, i+len(name), window.Space)
		if d.empty || len(name) == 0 || i == len(text) || text[i] != '=' {
			break
		}
		if i = span(text, i+1, window.Space); i == len(text) || text[i] != '"' && text[i] != '\'' {
			break
		}
		size := bytes.IndexByte(text[i+1:], text[i])
		if size < 0 {
			return len(text), false
		}
		value := text[i+1 : i+1+size]
		if j := span(value, 0, verbatim); j < len(value) {
			if j = bytes.IndexByte(value, '<'); j >= 0 && bytes.ContainsAny(value, "\r\n") {
				return i + 1 + j, false // the closing quote is missing
			}
			value = d.decodeValue(value)
		}
		d.attrs, i = append(d.attrs, attribute{name, value}), i+size+2
	}
	return i, false
}

func (d *decoder) decodeValue(raw []byte) []byte {
	if bytes.ContainsAny(raw, "\t\r\n") {
		raw = bytes.Map(func(r rune) rune {
			if r == '\t' || r == '\n' {
				return ' '
			}
			return r
		}, entity.UnifyLineEnds(raw))
	}
	start := len(d.decoded)
	d.decoded = entity.Decode(d.decoded, raw, true)
	return d.decoded[start:]
}

func span(text []byte, i int, set *window.Set) int {
	for i < len(text) && set[text[i]] {
		i++
	}
	return i
}
