"""How much a file may hold. docs/formats.md states these."""

MAX_BYTES = 2**30  # after decompression; of a stream that is not compressed, each line
MAX_ITEMS = 20_000_000  # vertices, links, variables, clauses or lines, each on its own
MAX_ROW = 1_000_000  # characters on a line of an edge list or of CSV
MAX_DEPTH = 100  # of brackets in GML and DOT, and of elements in GraphML
