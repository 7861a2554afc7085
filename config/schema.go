package config

import (
	"maps"
	"strings"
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
	accepts := maps.Clone(customOf(s.field).accepts)
	accepts["description"] = strings.Replace(strings.ReplaceAll(s.help, "`", ""), "; repeatable", "", 1)
	if s.choices != nil {
		accepts["enum"] = s.choices
	}
	if s.initial != "" {
		accepts["default"] = typedText(s.initial)
	}
	return accepts
}
