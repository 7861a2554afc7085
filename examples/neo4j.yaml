# Jobs on Neo4j. Put the password in NEO4J_PASSWORD, or name a password_file.
#
#   commtag check -c examples/neo4j.yaml
#   commtag run   -c examples/neo4j.yaml --dry-run
#   commtag serve -c examples/neo4j.yaml
neo4j:
  uri: neo4j://localhost:7687
  user: neo4j
  # password_file: /run/secrets/neo4j

serve:
  listen: 127.0.0.1:9464 # /healthz, /jobs, /metrics

jobs:
  # Every night, store community, bridge and bridgeTo on the adults.
  - name: people
    schedule: "0 3 * * *"
    timezone: Europe/London
    timeout: 30m
    source:
      labels: [Person]
      types: [KNOWS]
      key: id
      where: n.age >= $minAge
      params: {minAge: 18}
    write: {index: true, clear_stale: true}
    guard: {max_changed: 0.3, max_largest: 0.8}

  # A second tagging of the same nodes, by the products that they share. It stores
  # taste, tasteBridge and tasteBridgeTo.
  - name: taste
    schedule: "@every 15m"
    source:
      labels: [Person]
      key: id
      via: [BOUGHT]
    detect: {min_size: 3}
    write: {community: taste}
