"""The numerical study of Li and Rui, which benchmarks/paper runs."""
