package words

import (
	"math"
	"strings"
	"testing"
)

func joined(value any, kind Kind) string {
	var terms []string
	for term := range Terms(value, kind) {
		terms = append(terms, string(term))
	}
	return strings.Join(terms, "|")
}

func TestWordsOfAnyScript(t *testing.T) {
	for text, want := range map[string]string{
		"Real-world robots, 2004!":  "real|world|robots|2004",
		"Größe ПРИВЕТ cafe\u0301":   "größe|привет|café",
		"ＡＢＣ ﬁne soft\u00adware":    "abc|fine|software",
		"हिन्दी भाषा":               "हिन्दी|भाषा",
		"机器学习，猫 GPU加速":              "机器|器学|学习|猫|gpu|加速",
		"データ":                       "デー|ータ",
		"น้ำดี":                     "น้ํา|าดี",
		"한국어 문장":                    "한국어|문장",
		" \u0301 ... \xff ❤\ufe0f ": "",
	} {
		if got := joined(text, Text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCategories(t *testing.T) {
	for want, values := range map[string][]any{
		"New York":   {" New York "},
		"3":          {int64(3), 3.0, "3"},
		"a b|it's|é": {[]any{"a b", nil, "it's", "é"}, []string{"a b", "it's", "é"}, `["a b","it's","\u00e9"]`, `['a b' 'it\'s' 'é']`},
		"1|2":        {[]int{1, 2}, "[1, 2]"},
		"[draft]":    {"[draft]"},
		"":           {nil, math.NaN(), " ", "[]", []any{}},
	} {
		for _, value := range values {
			if got := joined(value, Category); got != want {
				t.Errorf("%#v: got %q, want %q", value, got, want)
			}
		}
	}
}

func TestKindOf(t *testing.T) {
	for want, attributes := range map[Kind][][]any{
		"":        {{nil, "", math.NaN(), []any{}}},
		Number:    {{int64(1), 2.5, "3", "unknown"}},
		Embedding: {{[]any{1.0, int64(2)}, nil}, {[]float32{1}}, {"[0.1, 0.2]"}},
		Category:  {{"red", "blue"}, {true, false}, {"New York", "New York", "Rome", "Rome"}, {[]any{"a", "b"}}, {"北京市", "北京市"}},
		Text:      {{"a red fox", "a blue jay"}, {"机器学习很有趣", "今天天气很好"}, {"it is said once and then again", "it is said once and then again"}},
	} {
		for _, values := range attributes {
			if got := KindOf(values); got != want {
				t.Errorf("%v: got %q, want %q", values, got, want)
			}
		}
	}
}

func TestCutKind(t *testing.T) {
	for setting, want := range map[string]string{"a:text": "a/text", "dc:title": "dc:title/", "text": "text/", "a:b:categories": "a:b/category"} {
		if name, kind := CutKind(setting); name+"/"+string(kind) != want {
			t.Errorf("%q: got %q and %q", setting, name, kind)
		}
	}
}
