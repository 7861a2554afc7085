package config

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/algo"
)

// The keys that code refers to.
const (
	keyJobs         = "jobs"
	keyName         = "name"
	keyFile         = "source.file"
	keyNodeKey      = "source.key"
	keyTruth        = "detect.truth"
	keyURI          = "neo4j.uri"
	keyUser         = "neo4j.user"
	keyPassword     = "neo4j.password"
	keyPasswordFile = "neo4j.password_file"
	keyEnvFile      = "neo4j.env_file"
	keyDatabase     = "neo4j.database"
)

// settings is the one table. A new setting takes a row here and one in docs/config.md.
var settings = slices.Concat(
	topic(Connection, []*setting{
		{key: keyURI, flag: "uri", guess: "url", help: "the `URI` of the server",
			field: func(d *draft) any { return &d.Neo4j.URI }},
		{key: keyUser, flag: "user", guess: "username", help: "the user's `NAME` (default neo4j)",
			field: func(d *draft) any { return &d.Neo4j.User }},
		{key: keyPassword,
			field: func(d *draft) any { return &d.Neo4j.Password }},
		{key: keyPasswordFile, flag: "password-file", path: true, help: "read the password from `FILE`; or set NEO4J_PASSWORD",
			field: func(d *draft) any { return &d.passwordFile }},
		{key: keyEnvFile, flag: "env-file", path: true, help: "read NEO4J_URI and the credentials from `FILE`, such as Aura hands out",
			field: func(d *draft) any { return &d.envFile }},
		{key: keyDatabase, flag: "database", guess: "db", help: "the database's `NAME` (default the user's home database)",
			field: func(d *draft) any { return &d.Neo4j.Database }},
		{key: "neo4j.ca_file", flag: "ca-file", path: true, help: "trust the private certificate authority in `FILE`",
			field: func(d *draft) any { return &d.Neo4j.CAFile }},
	}),
	topic(Selection, []*setting{
		{key: "source.labels", flag: "label", help: "the nodes with this `LABEL`; repeatable (default all)",
			field: func(d *draft) any { return &d.Source.Select.Labels }},
		{key: "source.types", flag: "type", guess: "relationships", help: "the relationships of this `TYPE`; repeatable (default all)",
			field: func(d *draft) any { return &d.Source.Select.Types }},
		{key: "source.where", flag: "where", help: "only the nodes n that meet this Cypher `CONDITION`",
			field: func(d *draft) any { return &d.Source.Select.Where }},
		{key: "source.query", flag: "query", guess: "cypher", help: "read-only `CYPHER` that returns the nodes source and target, and optionally weight",
			field: func(d *draft) any { return &d.Source.Select.Query }},
		{key: "source.params", flag: "query-param", help: "a `NAME=VALUE` for --where or --query, read as JSON if it is JSON; repeatable",
			field: func(d *draft) any { return &d.Source.Select.Params }},
		{key: keyNodeKey, flag: "key", help: "the `PROPERTY` that names the nodes, or LABEL=PROPERTY for each label (default the uniquely constrained one)",
			field: func(d *draft) any { return d.nodeKeys }},
	}),
	topic(Reading, []*setting{
		{key: keyFile, guess: "path", path: true, perJob: true,
			field: func(d *draft) any { return &d.Source.File }},
		{key: "source.from", flag: "from", guess: "format", help: "the source's `FORMAT` (default from its content and name)",
			field: func(d *draft) any { return &d.Source.Read.Format }},
		{key: "source.encoding", flag: "encoding", help: "the source's `ENCODING`, such as windows-1252 (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Encoding }},
		{key: "source.separator", flag: "separator", guess: "delimiter", help: "the `MARK` between an edge list's columns, or tab or space (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Separator }},
		{key: "source.decimal", flag: "decimal", help: "the decimal `MARK` of an edge list, . or , (default detected)",
			field: func(d *draft) any { return &d.Source.Read.Decimal }},
		{key: "source.header", flag: "header", help: "whether an edge list has a header: `yes|no` (default detected)",
			field: func(d *draft) any { return yesOrNo(&d.Source.Read.Header) }},
		{key: "source.source_column", flag: "source-column", help: "the name or number of the `COLUMN` where edges start",
			field: func(d *draft) any { return column(&d.Source.Read.SourceColumn) }},
		{key: "source.target_column", flag: "target-column", help: "the name or number of the `COLUMN` where edges end",
			field: func(d *draft) any { return column(&d.Source.Read.TargetColumn) }},
		{key: "source.directed", flag: "directed", help: "take the edges as directed, whatever the file says",
			field: func(d *draft) any { return &d.directed }},
		{key: "source.undirected", flag: "undirected", help: "take the edges as undirected, whatever the file says",
			field: func(d *draft) any { return &d.undirected }},
		{key: "source.max_nodes", flag: "max-nodes", help: "refuse a graph of more than `N` nodes (default 100 million)",
			field: func(d *draft) any { return &d.Source.Read.MaxNodes }},
		{key: "source.max_edges", flag: "max-edges", help: "refuse a graph of more than `N` edges (default 2 billion)",
			field: func(d *draft) any { return &d.Source.Read.MaxEdges }},
	}),
	topic(Weighting, []*setting{
		{key: "source.weight", flag: "weight", help: "the `NAME` of the edge attribute or column that holds the weights (default weight)",
			field: func(d *draft) any { return column(&d.Source.Read.Weight) }},
		{key: "source.unweighted", flag: "unweighted", help: "ignore the weights",
			field: func(d *draft) any { return &d.Source.Read.Unweighted }},
	}),
	topic(Detection, []*setting{
		{key: "detect.algorithm", flag: "algorithm", short: "a", initial: algo.Algorithms()[0].Name, help: "the algorithm's `NAME`: " + names(algo.Algorithms()),
			field: func(d *draft) any { return &d.Detect.Algorithm }},
		{key: "detect.params", flag: "param", short: "p", help: "a `NAME=VALUE` for the algorithm; repeatable",
			field: func(d *draft) any { return &d.Detect.Params }},
		{key: "detect.seed", flag: "seed", help: "the `N` that decides every random choice (default 0)",
			field: func(d *draft) any { return &d.Detect.Seed }},
		{key: "detect.threads", flag: "threads", help: "use `N` threads, which never changes the result (default all cores)",
			field: func(d *draft) any { return &d.Detect.Threads }},
		{key: "detect.max_sweeps", flag: "max-sweeps", help: "stop after `N` sweeps over the nodes (default 100)",
			field: func(d *draft) any { return &d.Detect.MaxSweeps }},
		{key: "detect.bridges", flag: "bridges", help: "the `RULE` for bridge nodes: " + names(algo.BridgeRules()) + " (default the algorithm's own)",
			field: func(d *draft) any { return &d.Detect.Bridges }},
		{key: "detect.bridge_params", flag: "bridge-param", help: "a `NAME=VALUE` for the bridge rule; repeatable",
			field: func(d *draft) any { return &d.Detect.BridgeParams }},
		{key: "detect.min_size", flag: "min-size", help: "communities of fewer than `N` nodes join their strongest neighbour",
			field: func(d *draft) any { return &d.Detect.MinSize }},
		{key: keyTruth, flag: "truth", help: "compare with the known communities in a `FILE|ATTRIBUTE`",
			field: func(d *draft) any { return &d.Truth }},
		{key: "detect.previous", flag: "previous", path: true, help: "keep the community ids of the earlier node table in `FILE`",
			field: func(d *draft) any { return &d.Previous }},
		{key: "detect.start", flag: "start", initial: "previous", help: "start from the earlier result or from nothing: `previous|fresh`",
			field: func(d *draft) any { return oneOf(func(word string) { d.Fresh = word == "fresh" }, "previous", "fresh") }},
		{key: "score.communities", flag: "communities", flagOnly: true, help: "the partition to measure, in a `FILE|ATTRIBUTE`",
			field: func(d *draft) any { return &d.Communities }},
		{key: "compare.algorithms", flag: "algorithms", flagOnly: true, help: "run only these `NAMES`, separated by commas (default all)",
			field: func(d *draft) any { return &d.Algorithms }},
	}),
	topic(Tables, []*setting{
		{key: "detect.node_column", flag: "node-column", help: "the name or number of the `COLUMN` of nodes",
			field: func(d *draft) any { return column(&d.Table.NodeColumn) }},
		{key: "detect.community_column", flag: "community-column", help: "the name or number of the `COLUMN` of communities",
			field: func(d *draft) any { return column(&d.Table.CommunityColumn) }},
		{key: "detect.table_encoding", flag: "table-encoding", help: "the table's `ENCODING` (default detected)",
			field: func(d *draft) any { return &d.Table.Encoding }},
		{key: "detect.table_separator", flag: "table-separator", help: "the `MARK` between the table's columns (default detected)",
			field: func(d *draft) any { return &d.Table.Separator }},
		{key: "detect.table_header", flag: "table-header", help: "whether the table has a header: `yes|no` (default detected)",
			field: func(d *draft) any { return yesOrNo(&d.Table.Header) }},
	}),
	topic(Writing, []*setting{
		{key: "write.community", flag: "community-property", help: "the `NAME` of the property for the community (default community)",
			field: func(d *draft) any { return viaText(d.communityName) }},
		{key: "write.bridge", flag: "bridge-property", help: "the `NAME` of the property that marks bridges; empty leaves it out (default bridge, or teamBridge beside team)",
			field: func(d *draft) any { return optionalName(&d.write.Bridge, &d.write.OmitBridge) }},
		{key: "write.bridge_to", flag: "bridge-to-property", help: "the `NAME` of the property for the other communities; empty leaves it out (default bridgeTo, or teamBridgeTo beside team)",
			field: func(d *draft) any { return optionalName(&d.write.BridgeTo, &d.write.OmitBridgeTo) }},
		{key: "write.index", flag: "index", help: "create an index on the community",
			field: func(d *draft) any { return &d.write.Index }},
		{key: "write.overwrite", flag: "overwrite", help: "replace values under these names that commtag did not write",
			field: func(d *draft) any { return &d.write.Overwrite }},
		{key: "write.adopt", flag: "adopt", help: "take the integers that another tool stored as the previous communities",
			field: func(d *draft) any { return &d.write.Adopt }},
		{key: "write.clear_stale", flag: "clear-stale", help: "remove the tags of nodes with these labels that are no longer selected",
			field: func(d *draft) any { return &d.write.ClearStale }},
		{key: "write.no_key", flag: "no-key", help: "tag by internal id; a node created during the run may reuse a deleted node's id, and get its tags",
			field: func(d *draft) any { return &d.write.NoKey }},
		{key: "write.wait", flag: "wait", help: "wait for another run's lock instead of exiting with 3",
			field: func(d *draft) any { return &d.write.Wait }},
		{key: "write.no_lock", flag: "no-lock", help: "take no lock, for a user who may not create its constraint",
			field: func(d *draft) any { return &d.write.NoLock }},
		{key: "write.dry_run", flag: "dry-run", help: "say what would change, and write nothing",
			field: func(d *draft) any { return &d.DryRun }},
	}),
	topic(Guards, []*setting{
		{key: "guard.max_changed", flag: "max-changed", help: "stop if over this `SHARE`, from 0 to 1, of the nodes that had a community would get another",
			field: func(d *draft) any { return share(&d.Guard.MaxChanged) }},
		{key: "guard.max_largest", flag: "max-largest", help: "stop if one community would hold over this `SHARE` of the nodes",
			field: func(d *draft) any { return share(&d.Guard.MaxLargest) }},
	}),
	topic(Outputs, []*setting{
		{key: "outputs", flag: "output", short: "o", path: true, help: "write `FILE`, of the kind that its extension says, or - for CSV on standard output; repeatable",
			field: func(d *draft) any { return &d.Outputs }},
		{key: "to", flag: "to", help: "the `FORMAT` to write, whatever the extension",
			field: func(d *draft) any { return &d.To }},
		{key: "raw_cells", flag: "raw-cells", help: "put no ' before a cell that a spreadsheet would run as a formula, and take none off",
			field: func(d *draft) any { return &d.RawCells }},
	}),
	topic(Display, []*setting{
		{key: "json", flag: "json", help: "print the summary as JSON",
			field: func(d *draft) any { return &d.JSON }},
		{key: "quiet", flag: "quiet", short: "q", help: "show no progress bars",
			field: func(d *draft) any { return &d.Quiet }},
	}),
	topic(unattended, []*setting{
		{key: keyName, perJob: true,
			field: func(d *draft) any { return viaText(d.name) }},
		{key: "schedule", guess: "cron", perJob: true,
			field: func(d *draft) any { return checked(&d.Schedule.Cron, parseCron) }},
		{key: "timezone", guess: "tz",
			field: func(d *draft) any { return checked(&d.Schedule.Timezone, loadZone) }},
		{key: "run_at_start",
			field: func(d *draft) any { return &d.RunAtStart }},
		{key: "timeout",
			field: func(d *draft) any { return &d.Timeout }},
		{key: "retries", guess: "retry", initial: "3",
			field: func(d *draft) any { return &d.Retries }},
		{key: "backoff", guess: "retry_backoff", initial: "10s",
			field: func(d *draft) any { return &d.Backoff }},
	}),
	topic(Serving, []*setting{
		{key: "serve.listen", flag: "listen", help: "offer /healthz, /jobs and /metrics on `HOST:PORT`",
			field: func(d *draft) any { return checked(&d.serve.Listen, parseListen) }},
		{key: "serve.log_format", flag: "log-format", guess: "log", initial: "text", help: "log as `text|json`",
			field: func(d *draft) any { return oneOf(func(word string) { d.serve.LogFormat = word }, "text", "json") }},
		{key: "serve.log_level", flag: "log-level", initial: "info", help: "log from this level up: `info|warn|error`",
			field: func(d *draft) any {
				return oneOf(func(word string) { d.serve.LogLevel = word }, "info", "warn", "error")
			}},
	}),
)

func topic(t Topic, rows []*setting) []*setting {
	for _, s := range rows {
		s.topic = t
	}
	return rows
}

func names(infos []algo.Info) string {
	var list []string
	for _, info := range infos {
		list = append(list, info.Name)
	}
	return strings.Join(list, ", ")
}
