module github.com/relbound/relbound

go 1.26.0
