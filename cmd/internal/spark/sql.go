package spark

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/internal/collect/lists"
)

var literalEscapes = strings.NewReplacer(`\`, `\\`, `'`, `\'`)

// literal quotes text for SQL. The session's settings make sure that it means nothing else.
func literal(text string) string { return "'" + literalEscapes.Replace(text) + "'" }

// identifier quotes the name of a column.
func identifier(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

var globEscapes = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`, `]`, `\]`, `{`, `\{`, `}`, `\}`)

// settings are those on which the statements rely, whatever the cluster's defaults.
var settings = [][2]string{
	{"spark.sql.variable.substitute", "false"}, // else ${...} in a path is replaced
	{"spark.sql.parser.escapedStringLiterals", "false"},
	{"spark.sql.caseSensitive", "true"},
	{"spark.sql.session.timeZone", "UTC"},
	{"spark.sql.files.ignoreCorruptFiles", "false"},
	{"spark.sql.files.ignoreMissingFiles", "false"},
	{"spark.sql.streaming.fileStreamSink.ignoreMetadata", "false"},
	{"spark.sql.adaptive.enabled", "false"},        // it would merge the partitions that each need all labels
	{"spark.sql.autoBroadcastJoinThreshold", "-1"}, // a broadcast can exhaust Spark's own driver
}

func (s *session) set(ctx context.Context, key string, value any) error {
	return s.exec(ctx, fmt.Sprintf("SET %s=%v", key, value))
}

// facts are expressions for integers, each with the place for its value.
type facts map[string]*int64

// ask computes facts about a relation in one query. A null gives 0.
func (s *session) ask(ctx context.Context, from string, wanted facts) error {
	expressions := slices.Sorted(maps.Keys(wanted))
	rows, err := s.numberRows(ctx, from, expressions...)
	if err != nil {
		return err
	}
	for i, expression := range expressions {
		*wanted[expression] = rows[0][i]
	}
	return nil
}

func (s *session) numberRows(ctx context.Context, from string, expressions ...string) ([][]int64, error) {
	rows, err := s.query(ctx, "SELECT string(coalesce("+strings.Join(expressions, ", 0)), string(coalesce(")+", 0)) FROM "+from)
	if err != nil {
		return nil, err
	}
	numbers := make([][]int64, len(rows))
	for i, row := range rows {
		numbers[i] = make([]int64, len(row))
		for k, text := range row {
			if numbers[i][k], err = strconv.ParseInt(text, 10, 64); err != nil {
				return nil, err
			}
		}
	}
	return numbers, nil
}

func joinNumbers[T ~int | ~int64](numbers []T) string {
	return strings.Join(lists.Map(numbers, func(n T) string { return strconv.FormatInt(int64(n), 10) }), ", ")
}
