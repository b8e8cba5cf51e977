"""What parmce needs of the process and its installation: threads, signals and packages."""
