# Made from the table of settings by: go generate ./cmd/commtag
"""The command's flags and the algorithms' parameters, as keywords."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple, TypedDict


class Setting(NamedTuple):
    flag: str
    kind: str  # "bool", "string", "stringArray", or "param" for an algorithm's parameter
    names: str = ""  # what the value is the name of
    guess: str = ""  # another word that people try


class DetectKeywords(TypedDict, total=False):
    algorithm: Any
    bipartite: bool | None
    bridge_param: Mapping[str, Any] | Sequence[str] | None
    bridges: Any
    ca_file: str | PathLike[str] | None
    caption: Any
    changes_output: str | PathLike[str] | None
    client_cert: str | PathLike[str] | None
    client_key: str | PathLike[str] | None
    comment_rows: Any
    community_column: Any
    community_count: int | None
    community_output: str | PathLike[str] | None
    count_repeats: bool | None
    database: Any
    date_order: Any
    decimal: Any
    describe: Any
    directed: bool | None
    drawing_edges: Any
    encoding: Any
    env_file: str | PathLike[str] | None
    fixed: Any
    from_: Any
    group_by: Any
    half_life: Any
    header: Any
    key: Mapping[str, Any] | Sequence[str] | None
    label: Sequence[str] | None
    layout: Any
    levels: bool | None
    max_changed: float | None
    max_edges: int | None
    max_largest: float | None
    max_lost: float | None
    max_nodes: int | None
    max_size: int | None
    max_sweeps: int | None
    min_size: int | None
    min_weight: float | None
    missing_ends: Any
    name_attribute: Any
    negative: Any
    node_column: Any
    nodes: Any
    output: str | PathLike[str] | Sequence[str | PathLike[str]] | None
    param: Mapping[str, Any] | Sequence[str] | None
    password_file: str | PathLike[str] | None
    previous: Any
    query: Any
    query_param: Mapping[str, Any] | Sequence[str] | None
    raw_cells: bool | None
    scores: bool | None
    seed: int | None
    separator: Any
    sheet: Any
    short_rows: Any
    similar_by: Any
    similar_weight: Any
    source_column: Any
    start: Any
    strict: bool | None
    table_encoding: Any
    table_header: Any
    table_separator: Any
    target_column: Any
    threads: int | None
    time: Any
    to: Any
    token_file: str | PathLike[str] | None
    truth: Any
    type: Sequence[str] | None
    type_attribute: Any
    type_weight: Mapping[str, Any] | Sequence[str] | None
    undirected: bool | None
    unweighted: bool | None
    user: Any
    via: Sequence[str] | None
    via_max: int | None
    weight: Any
    where: Any
    resolution: float | str | None
    inertia: float | str | None
    alpha: float | str | None
    ties: float | str | None
    steps: float | str | None
    order: float | str | None
    m: float | str | None
    delta: float | str | None
    v: float | str | None


class ConvertKeywords(TypedDict, total=False):
    bipartite: bool | None
    ca_file: str | PathLike[str] | None
    client_cert: str | PathLike[str] | None
    client_key: str | PathLike[str] | None
    comment_rows: Any
    database: Any
    decimal: Any
    directed: bool | None
    drawing_edges: Any
    encoding: Any
    env_file: str | PathLike[str] | None
    from_: Any
    header: Any
    keep_labels: bool | None
    key: Mapping[str, Any] | Sequence[str] | None
    label: Sequence[str] | None
    layout: Any
    max_edges: int | None
    max_nodes: int | None
    missing_ends: Any
    name_attribute: Any
    negative: Any
    nodes: Any
    password_file: str | PathLike[str] | None
    query: Any
    query_param: Mapping[str, Any] | Sequence[str] | None
    raw_cells: bool | None
    separator: Any
    sheet: Any
    short_rows: Any
    source_column: Any
    strict: bool | None
    target_column: Any
    to: Any
    token_file: str | PathLike[str] | None
    type: Sequence[str] | None
    undirected: bool | None
    user: Any
    weight: Any
    where: Any


SETTINGS = {
    "algorithm": Setting("algorithm", "string", "", ""),
    "alpha": Setting("alpha", "param"),
    "bipartite": Setting("bipartite", "bool", "", ""),
    "bridge_param": Setting("bridge-param", "stringArray", "", ""),
    "bridges": Setting("bridges", "string", "", ""),
    "ca_file": Setting("ca-file", "string", "file", ""),
    "caption": Setting("caption", "string", "node attribute", ""),
    "changes_output": Setting("changes-output", "string", "file", ""),
    "client_cert": Setting("client-cert", "string", "file", ""),
    "client_key": Setting("client-key", "string", "file", ""),
    "comment_rows": Setting("comment-rows", "string", "", ""),
    "community_column": Setting("community-column", "string", "", ""),
    "community_count": Setting("community-count", "string", "", ""),
    "community_output": Setting("community-output", "string", "file", ""),
    "count_repeats": Setting("count-repeats", "bool", "", ""),
    "database": Setting("database", "string", "", "db"),
    "date_order": Setting("date-order", "string", "", ""),
    "decimal": Setting("decimal", "string", "", ""),
    "delta": Setting("delta", "param"),
    "describe": Setting("describe", "stringArray", "node attribute", ""),
    "directed": Setting("directed", "bool", "", ""),
    "drawing_edges": Setting("drawing-edges", "string", "", ""),
    "encoding": Setting("encoding", "string", "", ""),
    "env_file": Setting("env-file", "string", "file", ""),
    "fixed": Setting("fixed", "string", "file or node attribute", ""),
    "from_": Setting("from", "string", "", "format"),
    "group_by": Setting("group-by", "string", "file or node attribute", "group"),
    "half_life": Setting("half-life", "string", "", ""),
    "header": Setting("header", "string", "", ""),
    "inertia": Setting("inertia", "param"),
    "keep_labels": Setting("keep-labels", "bool", "", ""),
    "key": Setting("key", "stringArray", "", ""),
    "label": Setting("label", "stringArray", "", ""),
    "layout": Setting("layout", "string", "", ""),
    "levels": Setting("levels", "bool", "", ""),
    "m": Setting("m", "param"),
    "max_changed": Setting("max-changed", "string", "", ""),
    "max_edges": Setting("max-edges", "string", "", ""),
    "max_largest": Setting("max-largest", "string", "", ""),
    "max_lost": Setting("max-lost", "string", "", ""),
    "max_nodes": Setting("max-nodes", "string", "", ""),
    "max_size": Setting("max-size", "string", "", ""),
    "max_sweeps": Setting("max-sweeps", "string", "", ""),
    "min_size": Setting("min-size", "string", "", ""),
    "min_weight": Setting("min-weight", "string", "", ""),
    "missing_ends": Setting("missing-ends", "string", "", ""),
    "name_attribute": Setting("name-attribute", "string", "", ""),
    "negative": Setting("negative", "string", "", ""),
    "node_column": Setting("node-column", "string", "", ""),
    "nodes": Setting("nodes", "stringArray", "file", ""),
    "order": Setting("order", "param"),
    "output": Setting("output", "stringArray", "file", ""),
    "param": Setting("param", "stringArray", "", ""),
    "password_file": Setting("password-file", "string", "file", ""),
    "previous": Setting("previous", "string", "file", ""),
    "query": Setting("query", "string", "", "cypher"),
    "query_param": Setting("query-param", "stringArray", "", ""),
    "raw_cells": Setting("raw-cells", "bool", "", ""),
    "resolution": Setting("resolution", "param"),
    "scores": Setting("scores", "bool", "", ""),
    "seed": Setting("seed", "string", "", ""),
    "separator": Setting("separator", "string", "", "delimiter"),
    "sheet": Setting("sheet", "string", "", ""),
    "short_rows": Setting("short-rows", "string", "", ""),
    "similar_by": Setting("similar-by", "stringArray", "node attribute", "similar"),
    "similar_weight": Setting("similar-weight", "string", "", ""),
    "source_column": Setting("source-column", "string", "", ""),
    "start": Setting("start", "string", "", ""),
    "steps": Setting("steps", "param"),
    "strict": Setting("strict", "bool", "", ""),
    "table_encoding": Setting("table-encoding", "string", "", ""),
    "table_header": Setting("table-header", "string", "", ""),
    "table_separator": Setting("table-separator", "string", "", ""),
    "target_column": Setting("target-column", "string", "", ""),
    "threads": Setting("threads", "string", "", ""),
    "ties": Setting("ties", "param"),
    "time": Setting("time", "string", "edge attribute", ""),
    "to": Setting("to", "string", "", ""),
    "token_file": Setting("token-file", "string", "file", ""),
    "truth": Setting("truth", "string", "file or node attribute", ""),
    "type": Setting("type", "stringArray", "edge type", "relationships"),
    "type_attribute": Setting("type-attribute", "string", "edge attribute", ""),
    "type_weight": Setting("type-weight", "stringArray", "edge type", "type_weight"),
    "undirected": Setting("undirected", "bool", "", ""),
    "unweighted": Setting("unweighted", "bool", "", ""),
    "user": Setting("user", "string", "", "username"),
    "v": Setting("v", "param"),
    "via": Setting("via", "stringArray", "edge type", "through"),
    "via_max": Setting("via-max", "string", "", ""),
    "weight": Setting("weight", "string", "edge attribute", ""),
    "where": Setting("where", "string", "", ""),
}
