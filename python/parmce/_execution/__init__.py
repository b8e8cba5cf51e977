"""Where a job runs: here in one go, in a folder that survives a crash, or on Dask.

The last two go part by part, along the plan that also makes the shards (cpp/plan/). A `PartQueue`
chooses the next part, `solve_part` works it out here or on a worker, and a `Folder` keeps it.
"""
