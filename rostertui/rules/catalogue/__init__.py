"""One file for each named rule, or for a few that are variants of one another."""
