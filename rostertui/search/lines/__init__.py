"""Column generation over roster lines, for problems whose lines are tightly ruled.

Each person's valid lines are the paths of a layered graph. A dynamic program finds the best path
at given prices for cover, and a blend of lines for each person sets those prices.
"""
