"""The applications in the paper's introduction: `rank`, `degeneracy` and `spread`."""
