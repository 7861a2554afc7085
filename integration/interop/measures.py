"""Scores the cases in a JSON file with igraph and scikit-learn; prints JSON."""

import json
import sys
from pathlib import Path
from typing import Any

import igraph
from sklearn import metrics


def pair_f(truth: list[int], found: list[int]) -> float:
    (_, only_found), (only_true, both) = metrics.pair_confusion_matrix(truth, found)
    if only_found + only_true == 0:
        return 1.0
    return float(2 * both / (2 * both + only_found + only_true))


def score(case: dict[str, Any]) -> dict[str, float]:
    found, truth = case["found"], case["truth"]
    graph = igraph.Graph(n=len(found), edges=case["edges"])
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(
        case["true_bridges"], case["found_bridges"], average="binary"
    )
    return {
        "igraph modularity": graph.modularity(found, weights=case["weights"]),
        "igraph nmi": igraph.compare_communities(truth, found, method="nmi"),
        "sklearn nmi": metrics.normalized_mutual_info_score(truth, found),
        "sklearn ami": metrics.adjusted_mutual_info_score(truth, found),
        "sklearn pair f": pair_f(truth, found),
        "sklearn precision": precision,
        "sklearn recall": recall,
        "sklearn f1": f1,
    }


if __name__ == "__main__":
    cases = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    json.dump([score(case) for case in cases], sys.stdout)
