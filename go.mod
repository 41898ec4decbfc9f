module github.com/relbound/relbound

go 1.26.0

require github.com/ALTree/bigfloat v0.2.0

require (
	github.com/agnivade/levenshtein v1.2.2 // indirect
	golang.org/x/text v0.44.0 // indirect
)
