version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - nilerr
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  exclusions:
    presets:
      - std-error-handling
    rules:
      # A release exported this plumbing. Others should leave it, but our packages still need it.
      - linters: [staticcheck]
        text: "SA1019: .* exported only for commtag's own packages"
formatters:
  enable:
    - gofmt
    - goimports
