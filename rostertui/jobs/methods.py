"""The names and defaults of a search, kept apart so that `--help` need import nothing else."""

METHODS = {
    "auto": "the best choice for the problem",
    "sweep": "a front, by weighted CP-SAT solves",
    "nsga2": "a front, by evolution",
    "exact": "one roster, with a proved bound",
    "anneal": "one roster, by simulated annealing",
    "vns": "one roster, by variable neighbourhood search",
    "tabu": "one roster, by tabu search",
}
FRONT_METHODS = ("auto", "sweep", "nsga2")
DEFAULT_SECONDS = 20.0
REPLAN_SECONDS = 1.5
DEFAULT_KEEP = 40
