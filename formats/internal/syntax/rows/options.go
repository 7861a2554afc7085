package rows

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/internal/remedy"
)

// Options are what a user may say of any table. The zero Options leave all to
// be worked out.
type Options struct {
	Separator byte
	// Header and NoHeader say that the table has a header, or has none.
	Header, NoHeader bool
	// RawCells keeps a ' that stands before a formula.
	RawCells bool
	// ShortRows says what to do with a row that has fewer cells than the others, and
	// CommentRows with one that begins like a comment.
	ShortRows, CommentRows Choice
	// Exact says that the text was made from a file with real cells, such as a sheet.
	// No separator can have split one of them, and no row is short.
	Exact bool
	// RowOf is nil unless Exact is set. It returns the number that a line's row has in its file.
	RowOf func(line int) int
	// Settings are those that messages name.
	Settings Settings
}

// Settings are those that say how a text splits. A graph has one set of them, and
// a table of communities that is read beside it another.
type Settings struct{ Encoding, Separator remedy.Setting }

// The two sets of Settings.
var (
	GraphSettings = Settings{remedy.Encoding, remedy.Separator}
	TableSettings = Settings{remedy.TableEncoding, remedy.TableSeparator}
)

// The remedies for a header that was misjudged.
var (
	WithHeader = remedy.Header.To("yes", "HeaderPresent")
	NoHeader   = remedy.Header.To("no", "HeaderAbsent")
)

var separatorNames = map[string]byte{
	"": 0, "auto": 0, "comma": ',', "semicolon": ';', "pipe": '|', "::": Colons,
	"tab": '\t', `\t`: '\t', "\t": '\t', "space": Blanks, "whitespace": Blanks, " ": Blanks,
}

// ParseSeparator returns the separator that a user named, or 0 for none.
func ParseSeparator(name string, setting remedy.Setting) (byte, error) {
	if separator, ok := separatorNames[strings.ToLower(name)]; ok {
		return separator, nil
	}
	if r := rune(name[0]); len(name) == 1 && r <= unicode.MaxASCII && r != '"' && (unicode.IsPunct(r) || unicode.IsSymbol(r)) {
		return name[0], nil
	}
	return 0, remedy.Errorf("%s takes comma, semicolon, tab, space, pipe, :: or one punctuation mark, not %q", setting, name)
}

// Find returns the first column with the given name, be it in another case or
// with other punctuation, or -1.
func Find(header []string, name string) int {
	if i := slices.Index(header, name); i >= 0 || Fold(name) == "" {
		return i
	}
	return slices.IndexFunc(header, func(column string) bool { return Fold(column) == Fold(name) })
}

// Column returns the column that a setting gives by its name, or by its number from 1.
func Column(header []string, width int, setting remedy.Setting, value string) (int, error) {
	if i := Find(header, value); i >= 0 {
		return i, nil
	}
	n, err := strconv.Atoi(value)
	switch {
	case err == nil && n >= 1 && n <= width:
		return n - 1, nil
	case err == nil:
		return 0, remedy.Errorf("%s is %d, but the columns are numbered 1 to %d", setting, n, width)
	case header == nil:
		return 0, remedy.Errorf("%s is %q, but no header has that name; give the column's number", setting, value)
	}
	return 0, remedy.Errorf("%s is %q, but the columns are %s", setting, value, List(header))
}

// List spells the names of columns for a message.
func List(header []string) string { return scan.QuoteAll(header, 12) }

// Width returns the number of cells in the widest row.
func Width(rows []Row) int {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// Same reports whether two rows are spelled the same, quotes and all.
func Same(a, b []Cell) bool {
	return slices.EqualFunc(a, b, func(x, y Cell) bool { return x.Quoted == y.Quoted && string(x.Text) == string(y.Text) })
}

// Counts returns how often each text occurs in a column.
func Counts(rows []Row, column int) map[string]int {
	counts := map[string]int{}
	for _, row := range rows {
		counts[row.At(column)]++
	}
	return counts
}
