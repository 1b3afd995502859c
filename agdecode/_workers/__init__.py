"""Running one task on a stream of batches: in this process, in several, or on a Dask cluster."""
