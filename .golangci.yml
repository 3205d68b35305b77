version: "2"
linters:
  default: standard
  enable: [errorlint, ineffassign, unconvert]
issues:
  max-same-issues: 0
