package spark

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/parts"
	"github.com/commtag/commtag/internal/parts/footer"
)

// A field is a column of a Parquet file, or of a struct in it.
type field struct {
	path []string
	// sqlType is what Spark is to read it as, and empty for a list or another type that can be no end or weight.
	sqlType string
	logical footer.LogicalType
}

func (c field) name() string { return strings.Join(c.path, ".") }

// A layout is what one part holds.
type layout struct {
	parts.Part
	fields    []field
	tooNested []string
	rows      int64 // 0 if unknown
}

func (l layout) names() []string { return l.Names(lists.Map(l.fields, field.name)) }

// layouts looks at every part, whereas Spark would take the columns of one for those of all.
func (f *folder) layouts() ([]layout, error) {
	// Spark can fetch a footer only by reading its whole file, or describe files only one at a time.
	const large = 32 << 20
	if slices.ContainsFunc(f.parts, func(p parts.Part) bool { return p.Size > large }) {
		described, err := f.describeAll()
		if _, refused := errors.AsType[*clusterError](err); !refused { // as it does for a UUID or a time, even if nobody wants it
			return described, err
		}
	}
	const partsInQuery = 2000
	var all []layout
	for batch := range slices.Chunk(f.parts, partsInQuery) {
		some, err := f.readFooters(batch)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

func (f *folder) readFooters(batch []parts.Part) ([]layout, error) {
	const length = `int(least(length, bigint(conv(hex(concat(
		substring(content, -5, 1), substring(content, -6, 1), substring(content, -7, 1), substring(content, -8, 1))), 16, 10))))`
	view, err := f.w.view(f.ctx, reading{format: "binaryFile", paths: f.locateAll(batch)}, "path",
		"hex(substring(content, 1, 4)) AS head", "hex(substring(content, -4)) AS tail",
		fmt.Sprintf("if(substring(content, -4) = binary('PAR1'), hex(substring(content, -8 - %[1]s, %[1]s)), '') AS footer", length))
	if err != nil {
		return nil, err
	}
	rows, err := f.w.query(f.ctx, "SELECT * FROM "+view)
	if err != nil {
		return nil, err
	}
	found := map[string][3][]byte{}
	for _, row := range rows {
		var pieces [3][]byte
		for i := range pieces {
			pieces[i], _ = hex.DecodeString(row[1+i]) // Spark wrote it
		}
		found[f.below(".", row[0])] = pieces
	}
	layouts := make([]layout, len(batch))
	for i, p := range batch {
		pieces := found[p.Path]
		if err := footer.CheckMagic(pieces[0], pieces[1], p.Size); err != nil {
			return nil, f.at(p, err)
		}
		decoded, err := footer.Decode(pieces[2])
		if err != nil {
			return nil, f.at(p, fmt.Errorf("cannot read the Parquet footer: %w", err))
		}
		layouts[i] = layout{p, lists.Map(decoded.Columns, fieldOf), decoded.TooNested, decoded.Rows}
	}
	return layouts, nil
}

// fieldOf asks for times and UUIDs as they are stored, since Spark has no type for most of them.
func fieldOf(c *footer.Column) field {
	const mostDigits = 38
	f, meaning := field{path: c.Path, logical: c.Logical}, c.Logical.Meaning
	switch {
	case c.List, meaning == footer.AsFloat16, c.Logical.Precision > mostDigits:
	case meaning == footer.AsDecimal:
		f.sqlType = fmt.Sprintf("decimal(%d,%d)", c.Logical.Precision, c.Logical.Scale)
	case meaning == footer.AsUnsigned && c.Physical == format.Int64:
		f.sqlType = "decimal(20,0)"
	case meaning == footer.AsUnsigned:
		f.sqlType = "bigint"
	case meaning == footer.AsDate:
		f.sqlType = "date"
	case meaning == footer.AsString, meaning == footer.AsJSON:
		f.sqlType = "string"
	default:
		f.sqlType = storedTypes[c.Physical]
	}
	return f
}

var storedTypes = map[format.Type]string{format.Boolean: "boolean", format.Int32: "int", format.Int64: "bigint", format.Int96: "timestamp",
	format.Float: "float", format.Double: "double", format.ByteArray: "binary", format.FixedLenByteArray: "binary"}

func (f *folder) describeAll() ([]layout, error) {
	layouts := make([]layout, len(f.parts))
	for i, p := range f.parts {
		view, err := f.w.view(f.ctx, reading{format: parquet, paths: []string{f.locate(p.Path)}}, "*")
		if err != nil {
			return nil, err
		}
		layouts[i].Part = p
		if layouts[i].fields, err = f.describe(view, nil); err != nil {
			return nil, err
		}
	}
	return layouts, nil
}

// describe returns the fields of a view, or of a struct in it.
func (f *folder) describe(view string, within []string) (found []field, err error) {
	all := strings.Join(append(lists.Map(within, identifier), "*"), ".")
	rows, err := f.w.query(f.ctx, "DESCRIBE QUERY SELECT "+all+" FROM "+view)
	for _, row := range rows {
		c := field{path: append(slices.Clip(within), row[0])}
		switch kind, _, isNested := strings.Cut(row[1], "<"); {
		case kind == "struct":
			inner, err := f.describe(view, c.path)
			if err != nil {
				return nil, err
			}
			found = append(found, inner...)
			continue
		case !isNested && kind != "void":
			c.sqlType = kind
		}
		found = append(found, c)
	}
	return found, err
}

// schemaOf spells the fields that are read, from a depth of their paths on.
func schemaOf(fields []field, depth int) string {
	fields = slices.DeleteFunc(slices.Clone(fields), func(c field) bool { return c.sqlType == "" })
	var columns []string
	for len(fields) > 0 {
		first, n := fields[0], 1
		sqlType := first.sqlType
		if len(first.path) > depth+1 {
			for n < len(fields) && len(fields[n].path) > depth+1 && fields[n].path[depth] == first.path[depth] {
				n++
			}
			sqlType = "struct<" + schemaOf(fields[:n], depth+1) + ">"
		}
		columns, fields = append(columns, identifier(first.path[depth])+" "+sqlType), fields[n:]
	}
	return strings.Join(columns, ", ")
}
