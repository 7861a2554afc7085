// Package words takes a node's attribute apart: it tells the [Kind] of its values, and
// gives the terms of a value, which are the words of a text or the names of categories.
package words

import (
	"iter"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Of yields the words of a text in lower case, with repeats. A word is a run of letters and
// digits. Scripts that put no spaces between words give each pair of adjacent characters
// instead, which needs no dictionary. The bytes are valid only until the next word.
func Of(text string) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		word := make([]byte, 0, 64)
		last := 0 // where the word's last character begins
		current := gap
		for _, r := range norm.NFKC.String(text) {
			class := classOf(r)
			switch {
			case class == invisible, class == mark && current == gap:
				continue
			case class == mark:
				word = utf8.AppendRune(word, r)
				continue
			case class != current:
				if len(word) > 0 && !yield(word) {
					return
				}
				word, current = word[:0], class
			case class == unspaced && last > 0:
				if !yield(word) {
					return
				}
				word = append(word[:0], word[last:]...)
			}
			if class != gap {
				last = len(word)
				word = utf8.AppendRune(word, unicode.ToLower(r))
			}
		}
		if len(word) > 0 {
			yield(word)
		}
	}
}

// A class says what a character does to a word.
type class uint8

const (
	gap       class = iota // ends it
	spaced                 // is part of it
	unspaced               // is of a script without spaces
	mark                   // belongs to the character before
	invisible              // nothing, as a soft hyphen or a joiner
)

var unspacedScripts = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar,
	unicode.Yi, unicode.Javanese, unicode.Balinese, unicode.Tai_Tham, unicode.New_Tai_Lue, unicode.Tai_Le,
}

func classOf(r rune) class {
	const zeroWidthSpace, longVowel = '\u200b', 'ー' // Unicode gives the latter to no script
	switch {
	case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9':
		return spaced
	case r < utf8.RuneSelf, r == zeroWidthSpace:
		return gap
	case unicode.IsLetter(r) && (r == longVowel || r >= '\u0e00' && unicode.In(r, unspacedScripts...)):
		return unspaced
	case unicode.IsLetter(r), unicode.IsNumber(r):
		return spaced
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return invisible
	case unicode.IsMark(r):
		return mark
	}
	return gap
}
