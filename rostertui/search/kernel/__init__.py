"""The compiled local search. A roster here is an array of option numbers, people by days."""
