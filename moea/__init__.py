"""Multi-objective search that knows nothing of rosters. Every objective is minimised."""
