"""Reads, analyses and draws emapr's results. doc/plotting.md describes the command and the modules."""
