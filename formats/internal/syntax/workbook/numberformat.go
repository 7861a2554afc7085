package workbook

import (
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/commtag/commtag/internal/value/lazy"
)

// The ISO 8601 forms, as Excel's format codes.
var isoFormats = []string{`yyyy\-mm\-dd`, `hh:mm:ss`, `yyyy\-mm\-dd"T"hh:mm:ss`}

const (
	notADate = iota - 1
	date
	clock
	dateAndClock
)

// simplifyFormats makes the library give dates in ISO 8601, and every other number
// as it is stored, however the workbook shows it: 1234.5, not "$1,235".
func simplifyFormats(f *excelize.File) {
	if f.Styles == nil || f.Styles.CellXfs == nil {
		return
	}
	styles := f.Styles.CellXfs.Xf
	codes := map[int]string{}
	if f.Styles.NumFmts != nil {
		for _, format := range f.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
		f.Styles.NumFmts = nil
	}
	ids := map[int]int{notADate: -1} // no format has this id
	for kind := range isoFormats {
		if style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &isoFormats[kind]}); err == nil {
			ids[kind] = *f.Styles.CellXfs.Xf[style].NumFmtID
		}
	}
	for i, style := range styles {
		id := ids[notADate]
		if style.NumFmtID != nil {
			id = ids[kindOf(*style.NumFmtID, codes)]
		}
		f.Styles.CellXfs.Xf[i].NumFmtID = &id
	}
}

var (
	elapsed = lazy.Regexp(`\[(h+|m+|s+)\]`)
	literal = lazy.Regexp(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

// kindOf says what a number format shows. The ids without a code are Excel's own.
func kindOf(id int, codes map[int]string) int {
	code, custom := codes[id]
	if !custom {
		switch {
		case id >= 14 && id <= 17, id >= 27 && id <= 31, id == 36, id >= 50 && id <= 58:
			return date
		case id >= 18 && id <= 21, id >= 32 && id <= 35, id == 45, id == 47:
			return clock
		case id == 22:
			return dateAndClock
		}
		return notADate
	}
	if code = strings.ToLower(code); elapsed().MatchString(code) {
		return notADate // a duration, which may well be the weight
	}
	code = literal().ReplaceAllString(code, "")
	switch hasDate, hasClock := strings.ContainsAny(code, "yd"), strings.ContainsAny(code, "hs"); {
	case hasDate && hasClock:
		return dateAndClock
	case hasClock:
		return clock
	case hasDate || strings.Contains(code, "m"):
		return date
	}
	return notADate
}
