"""What runs tasks: a job on a workspace, its steps, the Dask cluster, and progress."""
