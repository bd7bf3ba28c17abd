"""The start of every search: a valid roster, a proof that there is none, or the best try."""

from functools import partial

from moea.budget import Budget
from rostertui.search.methods.soundness import build, make_sound
from rostertui.search.task import Task

PROVABLE_SIZE = 150_000


def first_try(task: Task, budget: Budget) -> None:
    """Most problems yield to the kernel within a moment."""

    def job(seed: int, mine: Budget) -> None:
        walker = task.walker(seed)
        if not walker.found_sound:
            build(walker, mine)
            make_sound(walker, mine)
        task.offer([walker.best()])

    task.on_all_cores(job, budget, min(budget.left / 2, 0.7 + task.size / 200_000))


def insist(task: Task, budget: Budget) -> None:
    """Set the kernel and CP-SAT on the hard rules in turns, until one of them settles it."""

    def anneal(seed: int, mine: Budget) -> None:
        walker = task.walker(seed, start=start)
        make_sound(walker, mine)
        task.offer([walker.best()])

    turn = 1.0
    while not (task.has_sound_roster or task.impossible or budget.over):
        start = task.best()
        jobs = [partial(anneal, task.seed()) for _ in range(task.workers)]
        if task.size <= PROVABLE_SIZE:
            jobs.insert(0, partial(_decide, task, task.seed()))
        budget.side_by_side(jobs[: max(2, task.workers)], turn)
        turn *= 3


def _decide(task: Task, seed: int, budget: Budget) -> None:
    from rostertui.search.cpsat import solver
    from rostertui.search.cpsat.encoding import Encoding

    rulebook = task.model.rulebook
    hard = [term for term in rulebook.terms if term.source.weight is None]
    encoding = Encoding(rulebook.problem, hard, rulebook.problem.empty_roster(), budget=budget)
    if not budget.over:
        outcome = solver.run(
            encoding, budget, seed, hinted=False, linearization_level=2, symmetry_level=0
        )
        task.impossible |= outcome.impossible
        task.offer([task.score(outcome.roster)] if outcome.roster else [])
