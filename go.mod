module github.com/relbound/relbound

go 1.26.0

require github.com/ALTree/bigfloat v0.2.0
