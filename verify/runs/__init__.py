"""Long runs in chunks: on local cores or a cluster, resumable, and split into shards."""
