"""Borsik and Madarasi, *Vertex-ordering and arc-partitioning problems* (arXiv:2509.05245).

A bare id is the statement as printed. A suffix marks a variant, or `-repaired` a mend of ours.
"""
