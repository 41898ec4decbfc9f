# goreleaser release --snapshot --clean   builds everything into dist/, and publishes nothing.
version: 2
project_name: relbound

before:
  hooks:
    - go run ./internal/dev/extras
    - sh -c "gzip -9n extras/man/*.1"

builds:
  - main: ./cmd/relbound
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X github.com/relbound/relbound/internal/cli.stamp=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - LICENSE
      - docs
      - {src: extras/completions, dst: completions}
      - {src: extras/man, dst: man}

nfpms:
  - formats: [deb]
    maintainer: the relbound authors
    description: Exact reliability bounds when components may depend on each other
    license: MIT
    section: science
    # The binary loads lp_solve through the C library's loader.
    dependencies: [libc6]
    suggests: [lp-solve]
    contents:
      - {src: extras/completions/relbound.bash, dst: /usr/share/bash-completion/completions/relbound}
      - {src: extras/completions/_relbound, dst: /usr/share/zsh/vendor-completions/_relbound}
      - {src: extras/completions/relbound.fish, dst: /usr/share/fish/vendor_completions.d/relbound.fish}
      - {src: extras/man/*.1.gz, dst: /usr/share/man/man1/}
      - {src: LICENSE, dst: /usr/share/doc/relbound/copyright}
      - {src: README.md, dst: /usr/share/doc/relbound/README.md}
      - {src: docs, dst: /usr/share/doc/relbound/docs, type: tree}

changelog:
  disable: true

release:
  disable: true
