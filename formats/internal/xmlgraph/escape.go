package xmlgraph

import (
	"strings"
	"unicode/utf8"

	"github.com/commtag/commtag/formats/internal/syntax/xmlscan"
)

// isIllegal reports whether XML 1.0 forbids r, even as a reference.
func isIllegal(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// IsLegal reports whether XML can hold s.
func IsLegal(s string) bool { return !strings.ContainsFunc(s, isIllegal) }

// legal replaces the characters that XML cannot hold.
func legal(s string) string {
	return strings.Map(func(r rune) rune {
		if isIllegal(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// appendAttr appends s as the value of an XML attribute.
func appendAttr(dst []byte, s string) []byte { return appendXML(dst, s, "\"\t\n\r") }

// AppendText appends s as the content of an element.
func AppendText(dst []byte, s string) []byte { return appendXML(dst, s, "\r") }

func appendXML(dst []byte, s, special string) []byte {
	for _, r := range s {
		switch {
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r == '<':
			dst = append(dst, "&lt;"...)
		case r == '>':
			dst = append(dst, "&gt;"...)
		case r <= '"' && strings.ContainsRune(special, r):
			dst = xmlscan.AppendReference(dst, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
