package config

import "github.com/commtag/commtag/internal/remedy"

func connectionSettings() []*setting {
	return topic(Connection, []*setting{
		{key: keyURI, flag: "uri", guess: "url", help: "the `URI` of the server",
			more:  "There is no default server. Commands that take no config file take it as their argument.",
			field: func(d *draft) any { return &d.Neo4j.URI }},
		{name: remedy.User, guess: "username", help: "the user's `NAME` (default neo4j)",
			field: func(d *draft) any { return &d.Neo4j.User }},
		{key: keyPassword, help: "the password; better kept in a file or a variable",
			field: func(d *draft) any { return &d.Neo4j.Password }},
		{name: remedy.PasswordFile, path: true, common: true, help: "read the password from `FILE`; or set NEO4J_PASSWORD",
			field: func(d *draft) any { return &d.passwordFile }},
		{name: remedy.EnvFile, path: true, common: true,
			help:  "read the URI and credentials from `FILE`; Aura hands out such a file",
			more:  "It overrides `NEO4J_URI`, `NEO4J_USERNAME`, `NEO4J_PASSWORD` and `NEO4J_DATABASE`.",
			field: func(d *draft) any { return &d.envFile }},
		{name: remedy.Database, guess: "db", help: "the database's `NAME` (default the user's home database)",
			field: func(d *draft) any { return &d.Neo4j.Database }},
		{name: remedy.CAFile, path: true, help: "trust the private certificate authority in `FILE`",
			more:  "Without it, the system's authorities are trusted.",
			field: func(d *draft) any { return &d.Neo4j.CAFile }},
		{key: keyToken, help: "a bearer token, in place of user and password; better kept in a file or a variable",
			field: func(d *draft) any { return &d.Neo4j.Token }},
		{name: remedy.TokenFile, path: true, help: "log on with the bearer token in `FILE`, in place of user and password",
			field: func(d *draft) any { return &d.Neo4j.TokenFile }},
		{name: remedy.ClientCert, path: true, help: "show the server the certificate in `FILE`",
			field: func(d *draft) any { return &d.Neo4j.ClientCertFile }},
		{name: remedy.ClientKey, path: true, help: "the `FILE` with that certificate's key (default the same file)",
			field: func(d *draft) any { return &d.Neo4j.ClientKeyFile }},
	})
}

func selectionSettings() []*setting {
	return topic(Selection, []*setting{
		{name: remedy.Label, common: true, help: "the nodes with this `LABEL`; repeatable (default all)",
			field: func(d *draft) any { return &d.Source.Select.Labels }},
		{name: remedy.Type, byType: true, guess: "relationships", common: true,
			help:  "the edges of this `TYPE`; in Neo4j or a file; repeatable (default all)",
			field: func(d *draft) any { return &d.Source.Select.Types }},
		{name: remedy.Where, help: "only the nodes n that meet this Cypher `CONDITION`",
			field: func(d *draft) any { return &d.Source.Select.Where }},
		{name: remedy.Query, guess: "cypher",
			help:  "read-only `CYPHER` that returns the nodes source and target, and optionally weight",
			field: func(d *draft) any { return &d.Source.Select.Query }},
		{name: remedy.QueryParam, help: "a `NAME=VALUE` for --where or --query, read as JSON if it is JSON; repeatable",
			more: "So `n=18` is an integer, `n=Ann` and `n='\"18\"'` are text, and `n='[1,2]'` is a list. Dates, and numbers with " +
				"a leading zero, are passed as text: write `date($since)` in the Cypher. Names that start with `__` are " +
				"reserved.",
			field: func(d *draft) any { return &d.Source.Select.Params }},
		{name: remedy.Key,
			help: "the `PROPERTY` that names the nodes, or LABEL=PROPERTY for each label; repeat it for a composite key " +
				"(default the uniquely constrained one)",
			more:  "In a config file, `{Person: email, Firm: vat}` gives one for each label, and a list is a composite key.",
			field: func(d *draft) any { return nodeKeys(d) }},
	})
}
