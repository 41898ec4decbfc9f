version: "2"

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - funlen
    - gocognit
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    funlen:
      lines: 60
      statements: 45
    gocognit:
      min-complexity: 25
    misspell:
      ignore-rules: [analyses]
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        checker-trusts-no-solver:
          files:
            - "**/verify/*.go"
            - "**/theta/*.go"
            - "**/model/*.go"
            - "**/internal/{diagram,floor,graph,lattice,logic,measure,number,problem}/*.go"
            - "!$test"
          deny:
            - pkg: github.com/relbound/relbound/lp
            - pkg: github.com/relbound/relbound/internal/colgen
            - pkg: github.com/relbound/relbound/internal/exact
            - pkg: github.com/relbound/relbound/internal/lpsolve
            - pkg: github.com/relbound/relbound/internal/method
            - pkg: github.com/relbound/relbound/internal/simplex
        public-packages-stay-light:
          files: ["**/lp/*.go", "**/model/*.go", "**/theta/*.go", "**/verify/*.go", "!$test"]
          deny:
            - pkg: github.com/olekukonko/tablewriter
            - pkg: github.com/spf13/cobra
            - pkg: github.com/xuri/excelize
            - pkg: github.com/relbound/relbound/internal/cli
  exclusions:
    presets: [std-error-handling]
    rules:
      # Tables of cases are long by nature.
      - path: _test\.go
        linters: [funlen]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
