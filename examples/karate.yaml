# Jobs on a file. They need no database:
#
#   commtag run -c examples/karate.yaml
#
# Paths are relative to this file, so the results appear in examples/out.
jobs:
  - name: karate
    schedule: "@every 1m" # for commtag serve
    run_at_start: true
    source: {file: karate.gml}
    detect:
      previous: out/karate.csv # each run keeps the ids of the one before
    outputs: [out/karate.csv, out/karate.graphml]

  - name: karate-niblpa
    source: {file: karate.gml}
    detect: {algorithm: niblpa, params: {alpha: 0.5}}
    outputs: [out/karate-niblpa.csv]
