"""Berm beside its peers. Run it with `make bench`; docs/performance.md gives the method."""
