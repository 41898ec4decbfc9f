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
        # Each stage may import only from those before it, and the public packages only from task on.
        # The proof stage, which is trusted, skips even the readers, and uses no library but Go's.
        base:
          files: ["**/internal/base/**", "!$test"]
          list-mode: lax
          deny: [pkg: github.com/relbound/relbound/]
          allow:
            - github.com/relbound/relbound/internal/base
        core:
          files: ["**/internal/core/**", "!$test"]
          list-mode: lax
          deny: [pkg: github.com/relbound/relbound/]
          allow:
            - github.com/relbound/relbound/internal/base
            - github.com/relbound/relbound/internal/core
        read:
          files: ["**/internal/read/**", "!$test"]
          list-mode: lax
          deny: [pkg: github.com/relbound/relbound/]
          allow:
            - github.com/relbound/relbound/internal/base
            - github.com/relbound/relbound/internal/core
            - github.com/relbound/relbound/internal/read
        proof:
          files: ["**/internal/proof/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/relbound/relbound/internal/base
            - github.com/relbound/relbound/internal/core
            - github.com/relbound/relbound/internal/proof
        solve:
          files: ["**/internal/solve/**", "!$test"]
          list-mode: lax
          deny: [pkg: github.com/relbound/relbound/]
          allow:
            - github.com/relbound/relbound/internal/base
            - github.com/relbound/relbound/internal/core
            - github.com/relbound/relbound/internal/proof
            - github.com/relbound/relbound/internal/solve
        task:
          files: ["**/internal/task/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/relbound/relbound/internal/render
            - pkg: github.com/relbound/relbound/internal/cli
            - pkg: github.com/relbound/relbound/internal/dev
        render:
          files: ["**/internal/render/**", "!$test"]
          list-mode: lax
          deny:
            - pkg: github.com/relbound/relbound/internal/cli
            - pkg: github.com/relbound/relbound/internal/dev
        cli:
          files: ["**/internal/cli/**", "**/cmd/**", "!$test"]
          deny: [pkg: github.com/relbound/relbound/internal/dev]
        verify-imports-no-solver:
          files: ["**/verify/*.go", "!$test"]
          deny: [pkg: github.com/relbound/relbound/internal/solve, pkg: github.com/relbound/relbound/lp, pkg: github.com/relbound/relbound/theta]
        public-packages-stay-light:
          files: ["**/lp/*.go", "**/model/*.go", "**/theta/*.go", "**/verify/*.go", "!$test"]
          deny:
            - pkg: github.com/olekukonko/tablewriter
            - pkg: github.com/spf13/cobra
            - pkg: github.com/xuri/excelize
            - pkg: github.com/relbound/relbound/internal/task
            - pkg: github.com/relbound/relbound/internal/render
            - pkg: github.com/relbound/relbound/internal/cli
            - pkg: github.com/relbound/relbound/internal/dev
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
