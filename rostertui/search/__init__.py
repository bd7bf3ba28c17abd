"""Finding rosters: the compiled kernel, the CP-SAT encoding and the methods built on them."""
