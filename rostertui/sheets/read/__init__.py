"""From cells to a problem, one file for each sheet."""
