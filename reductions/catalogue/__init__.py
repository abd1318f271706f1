"""The built-in claims, a package for each group. They use the public API and nothing else."""
