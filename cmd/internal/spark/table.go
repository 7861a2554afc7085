package spark

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/value/lazy"
)

const (
	parquet    = "parquet"
	sampleRows = 1000
)

// A table is the files at a path, seen as columns.
type table struct {
	// from is a relation with the column place, which says where a row is.
	from   string
	titles []string // nil if the columns have none
	// columns are expressions, and types their SQL types.
	columns, types []string
	// fault is an expression for what is wrong with a row as a whole, or null.
	fault string
}

// files lists the path of each file at or below a path, and returns errAbsent if there is nothing.
func (w *workspace) files(ctx context.Context, path string) (view string, err error) {
	w.count++
	view = fmt.Sprint("v", w.count)
	err = w.exec(ctx, fmt.Sprintf("CREATE TEMPORARY VIEW %s USING binaryFile OPTIONS (recursiveFileLookup 'true', path %s)", view, literal(globEscapes.Replace(path))))
	if failure, ok := errors.AsType[*clusterError](err); ok && failure.class == "PATH_NOT_FOUND" {
		return "", errAbsent
	}
	return view, err
}

var errAbsent = errors.New("the cluster finds no such file or folder")

// firstFile returns the first part of a folder, or the file itself.
func (w *workspace) firstFile(ctx context.Context, path string) (string, error) {
	view, err := w.files(ctx, path)
	if err != nil {
		return "", err
	}
	rows, err := w.query(ctx, "SELECT min(path) FROM "+view+" WHERE length > 0")
	if err != nil {
		return "", err
	}
	if rows[0][0] == "" {
		return "", errors.New("it holds no data")
	}
	return url.PathUnescape(rows[0][0])
}

// isParquet goes by the name of a file, such as part-0.snappy.parquet.
func isParquet(file string) bool {
	return formats.Ext(file) == ".parquet" || formats.Ext(file) == ".pq"
}

func (w *workspace) openParquet(ctx context.Context, path string) (*table, error) {
	view := filesAt(parquet, path)
	described, err := w.query(ctx, "DESCRIBE QUERY SELECT * FROM "+view)
	if err != nil {
		return nil, err
	}
	t := &table{fault: "NULL"}
	var renamed []string
	for i, column := range described {
		t.titles, t.types, t.columns = append(t.titles, column[0]), append(t.types, column[1]), append(t.columns, fmt.Sprint("c", i))
		renamed = append(renamed, identifier(column[0])+" AS "+t.columns[i])
	}
	t.from = fmt.Sprintf("(SELECT %s, concat(_metadata.file_path, ', row ', _metadata.row_index + 1) AS place FROM %s)", strings.Join(renamed, ", "), view)
	return t, nil
}

func isInteger(sqlType string) bool {
	return sqlType == "bigint" || sqlType == "int" || sqlType == "smallint" || sqlType == "tinyint"
}

// text returns an expression for a column as a name. A whole number is one even in a column of floats.
func (t *table) text(i int) string {
	c := t.columns[i]
	if t.types[i] == "double" || t.types[i] == "float" || strings.HasPrefix(t.types[i], "decimal") {
		return fmt.Sprintf("CASE WHEN isnan(%[1]s) THEN NULL WHEN %[1]s = try_cast(%[1]s AS bigint) THEN string(bigint(%[1]s)) ELSE string(%[1]s) END", c)
	}
	return "string(" + c + ")"
}

// A dialect says how lines of text split into cells.
type dialect struct {
	separator string // " " stands for any blanks
	header    string // the line of titles, or ""
	titles    []string
	width     int
	rawCells  bool
}

// skipped matches a blank line or a comment.
const skipped = `^\s*([#%]|$)`

var skippedLine = lazy.Regexp(skipped)

func (w *workspace) firstLines(ctx context.Context, file string) (lines []string, err error) {
	rows, err := w.query(ctx, fmt.Sprintf("SELECT value FROM %s LIMIT %d", filesAt("text", file), sampleRows))
	for _, row := range rows {
		lines = append(lines, row[0])
	}
	return lines, err
}

// openText splits each line by itself, since only then can a file be read in parts. So no cell may span lines.
func openText(path string, d dialect) *table {
	t := &table{titles: d.titles}
	var schema, fields []string
	for i := range d.width + 1 { // one more shows a row that is too long
		schema, fields = append(schema, fmt.Sprintf("c%d string", i)), append(fields, fmt.Sprintf("q.c%d", i))
	}
	for i := range d.width {
		cell := fmt.Sprintf("get(cells, %d)", i)
		if !d.rawCells && d.separator != " " {
			cell = fmt.Sprintf(`if(startswith(%[1]s, '\'') AND %[1]s RLIKE %[2]s, substr(%[1]s, 2), %[1]s)`, cell, literal(formula))
		}
		t.columns, t.types = append(t.columns, cell), append(t.types, "string")
	}
	mark := regexp.QuoteMeta(d.separator)
	between, comments := ` *`+mark+` *`, skipped
	if d.separator == " " {
		between = `\s+`
	} else if d.header != "" {
		comments = `^\s*([#%][^` + mark + `]*)?$` // below a header, #go,#rust is an edge
	}
	t.from = fmt.Sprintf(`(
		SELECT value, concat(file, ', the row "', left(value, 200), '"') AS place,
			if(contains(value, '"'),
				transform(array(from_csv(value, %s, map('sep', %s, 'escape', '"', 'ignoreLeadingWhiteSpace', 'true', 'ignoreTrailingWhiteSpace', 'true'))), q -> array(%s))[0],
				split(trim(value), %s)) AS cells
		FROM (SELECT value, _metadata.file_path AS file FROM %s)
		WHERE NOT value RLIKE %s AND value != %s AND translate(value, %s, '') != '')`,
		literal(strings.Join(schema, ", ")), literal(d.separator), strings.Join(fields, ", "), literal(between),
		filesAt("text", path), literal(comments), literal(d.header), literal(d.separator+" "))
	t.fault = fmt.Sprintf(`CASE WHEN contains(value, '"') AND regexp_count(value, '"') %% 2 = 1 AND value RLIKE %s
		THEN 'a quote is not closed; on Spark no cell may span lines, so use Parquet for such names'`, literal(`(^|`+mark+`) *"([^"]|"")*+$`))
	if d.header != "" {
		t.fault += fmt.Sprintf(" WHEN get(cells, %d) != '' THEN 'it has more cells than the header; put a cell that holds the separator in quotes'", d.width)
	}
	t.fault += " END"
	return t
}

// formula matches a cell that a spreadsheet would run, with or without the ' that guards it.
const formula = `^'*[-=+@\t\r]`

// decimalNumber matches what may be a weight.
const decimalNumber = `^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*$`

// firstFault turns the least of a relation's faults, of which there are count, into an error.
func (w *workspace) firstFault(ctx context.Context, from string, count int64) error {
	rows, err := w.query(ctx, "SELECT min(fault) FROM "+from)
	switch {
	case err != nil:
		return err
	case count == 1:
		return errors.New(rows[0][0])
	}
	return fmt.Errorf("%s (%d rows are at fault)", rows[0][0], count)
}
