package neo4j_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/commtag/commtag/internal/testenv/pyenv"
)

const fromPython = `
import os, pickle
import commtag, networkx as nx

uri, password = os.environ.pop("NEO4J_URI"), os.environ.pop("NEO4J_PASSWORD")
graph = nx.ring_of_cliques(4, 6)
nx.set_node_attributes(graph, "007", "code")
commtag.write(graph, uri, password=password, label="Person", type="KNOWS")

selection = dict(password=password, label="Person", key="id", where="n.code = $code", query_param={"code": "007"})
first = commtag.detect(graph)
result = commtag.detect(uri, previous=first, **selection)
assert result.membership == first.membership and result.summary["changes"]["kept"] == 24, result.summary
assert "<svg" in result.report()
assert password.encode() not in pickle.dumps(result)

back = commtag.read(uri, **selection)
assert nx.utils.edges_equal(back.to_undirected().edges, graph.edges) and back.nodes[3]["code"] == "007", back.nodes(data=True)

try:
    commtag.detect(uri, password="not the password")
except commtag.Error as error:
    assert type(error) is commtag.Error and "not the password" not in str(error), error
else:
    raise AssertionError("a wrong password was taken")
`

func TestPythonLoadsDetectsAndReads(t *testing.T) {
	s := emptyServer(t)
	b, err := sharedBinary()
	if err != nil {
		t.Fatal(err)
	}
	requirements, err := os.ReadFile("../python/requirements.txt")
	if err != nil {
		t.Fatal(err)
	}
	python, err := pyenv.Python(t.Context(), string(requirements))
	if err != nil {
		t.Fatal(err)
	}
	source, _ := filepath.Abs("../../python")
	cmd := exec.CommandContext(t.Context(), python, "-c", fromPython)
	cmd.Env = append(s.Env(), "PYTHONPATH="+source, "COMMTAG_BINARY="+b.Path)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}
