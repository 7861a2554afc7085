package config

import (
	"maps"
	"strings"
	"time"
)

//go:generate go test -run IsCurrent -update

// A schema is a JSON schema, or a part of one.
type schema map[string]any

func typed(types ...string) schema {
	if len(types) == 1 {
		return schema{"type": types[0]}
	}
	return schema{"type": types}
}

// fileSchema describes a config file to editors. It knows each key and its type,
// but not the rules between keys, which only Load checks.
func fileSchema() schema {
	job := blockSchema("", where((*setting).inJob))
	job["type"], job["required"] = "object", []string{keyName}
	file := blockSchema("", where((*setting).atTop))
	keys := file["properties"].(schema)
	keys[keyJobs] = schema{"type": "array", "minItems": 1, "items": job}
	keys[keySchema] = typed("string")
	maps.Copy(file, schema{
		"$schema":           "http://json-schema.org/draft-07/schema#", // the draft that most editors read
		"$comment":          "Made from the table of settings by: go generate ./config",
		"title":             "commtag config file",
		"type":              "object",
		"required":          []string{keyJobs},
		"patternProperties": schema{"^" + ownKeyPrefix: true},
	})
	return file
}

// blockSchema describes the block whose keys start with prefix.
func blockSchema(prefix string, rows []*setting) schema {
	keys := schema{}
	for _, s := range rows {
		rest, inside := strings.CutPrefix(s.key, prefix)
		switch name, _, nested := strings.Cut(rest, "."); {
		case inside && nested:
			keys[name] = blockSchema(prefix+name+".", rows)
		case inside:
			keys[name] = s.schema()
		}
	}
	return schema{"type": []string{"object", "null"}, "properties": keys, "additionalProperties": false}
}

func (s *setting) schema() schema {
	accepts := fieldSchema(s.field)
	accepts["description"] = strings.Replace(strings.ReplaceAll(s.help, "`", ""), "; repeatable", "", 1)
	if s.choices != nil {
		accepts["enum"] = s.choices
	}
	if s.initial != "" {
		accepts["default"] = typedText(s.initial)
	}
	return accepts
}

// fieldSchema mirrors decode.
func fieldSchema(field any) schema {
	switch field := field.(type) {
	case *string:
		return typed("string")
	case *bool:
		return typed("boolean")
	case *time.Duration:
		return schema{"type": []string{"string", "integer"}, "pattern": `^(0|([0-9.]+(ns|us|µs|ms|s|m|h))+)$`, "minimum": 0, "maximum": 0}
	case *[]string:
		return schema{"type": []string{"array", "string", "null"}, "items": typed("string"), "pattern": "^[^,]*$"}
	case *map[string]string:
		return schema{"type": []string{"object", "null"}, "additionalProperties": typed("number", "string", "boolean")}
	case *map[string]any:
		return typed("object", "null")
	case custom:
		return maps.Clone(field.accepts)
	default:
		return schema{"type": "integer", "minimum": 0}
	}
}
