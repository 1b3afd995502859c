"""The benchmarks that ``make bench`` runs. Their method and results are in docs/performance.md."""
