"""Plain frozen data: the problem, its calendar and a roster."""
