"""How good the rosters are for the time waited, by the referee's scores."""

from collections.abc import Iterator
from math import inf
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks import published
from benchmarks.referee import Instance, Referee, Result
from benchmarks.running import Row, mark, probe, rostertui


class Target(NamedTuple):
    """A result within `near` of `value`, or past it, is repeated with two more seeds."""

    value: float
    near: float
    higher_is_better: bool = False

    def margin(self, figure: float) -> float:
        return figure - self.value if self.higher_is_better else self.value - figure


def _cost(value: float) -> str:
    return "none" if value == inf else f"{value:,.0f}"


def _measure(
    referee: Referee, instance: Instance, seconds: float, target: Target, options: str = ""
) -> tuple[Result, str]:
    """The result, and its cell in the table."""
    results = [referee.product(instance, seconds, options)]
    if target.margin(results[0].figure) < target.near:
        results += [referee.product(instance, seconds, f"{options} --seed {n}") for n in (1, 2)]
    result = sorted(results, key=lambda each: each.figure)[len(results) // 2]
    text = f"{result.figure:.3f}" if target.higher_is_better else _cost(result.figure)
    return result, mark(text + " †" * (len(results) > 1), target.margin(result.figure) >= 0)


def fronts(referee: Referee) -> Iterator[Row]:
    gains = "Balanced roster against the first valid one"
    yield "Instance", "60 s (target 1.0)", "20 s (0.9)", "Plain, 60 s", gains
    for name in published.UFSCAR:
        instance = referee.ufscar(name)
        result, in_a_minute = _measure(referee, instance, 60, Target(1, 0.02, True))
        _, in_20 = _measure(referee, instance, 20, Target(0.9, 0.02, True))
        balanced = result.run.json["rosters"][0]["objectives"].values()
        pairs = zip(probe("first_values", instance.path), balanced, strict=True)
        changes = ", ".join(f"{now / first - 1:+.0%}" if first else "-" for first, now in pairs)
        yield name, in_a_minute, in_20, f"{referee.plain(instance, 60):.3f}", changes


def front_methods(referee: Referee) -> Iterator[Row]:
    yield "Instance", "Time", "`sweep` (target 0.85)", "Rosters", "`nsga2` (0.85)", "Rosters"
    for name, seconds in [("hospital", 20), *((name, 60) for name in published.UFSCAR)]:
        row = [name, f"{seconds} s"]
        for method in "sweep", "nsga2":
            target, options = Target(0.85, 0.02, True), f"--method {method}"
            result, text = _measure(referee, referee.ufscar(name), seconds, target, options)
            row += [text, str(len(result.run.json["rosters"]))]
        yield tuple(row)


def hcpa(referee: Referee) -> Iterator[Row]:
    yield "Instance", "Time", "rostertui", "Target", "Plain"
    families = (published.HCPA_CBC, 60, 0.0001), (published.HCPA_ANNEALER, 30, 0.005)
    for figures, seconds, near in families:
        for (name, people), figure in figures.items():
            instance = referee.hcpa(name, people)
            _, text = _measure(referee, instance, seconds, Target(figure, near * figure))
            plain = _cost(referee.plain(instance, seconds))
            yield f"{name}, {people}", f"{seconds} s", text, _cost(figure), plain


def nrp(referee: Referee) -> Iterator[Row]:
    yield "Instance", "rostertui", "Best known", "Gap", "Target gap", "Plain"
    gaps = []
    for number, best in published.NRP_BEST.items():
        instance, allowed = referee.nrp(number), 0.03 if number == 8 else 0.01
        target = Target(best * (1 + allowed) if number <= 12 else inf, 0.005 * best)
        result, text = _measure(referee, instance, 60, target)
        gaps.append(result.figure / best - 1)
        wanted = f"{allowed:.0%}" if number <= 12 else ""
        plain = _cost(referee.plain(instance, 60))
        yield str(number), text, _cost(best), f"{gaps[-1]:.2%}", wanted, plain
    yield "Mean", "", "", mark(f"{mean(gaps):.2%}", mean(gaps) <= 0.06), "6%", ""


def nrp_large(referee: Referee) -> Iterator[Row]:
    """The ten-minute run is made only where 45 seconds fall short of its target."""
    yield (
        "Instance",
        "Time",
        "rostertui",
        "Best known",
        "Gap (target 30% in 600 s)",
        "Memory",
        "Plain",
    )
    for number, best in published.NRP_LARGE_BEST.items():
        instance = referee.nrp(number)
        for seconds in 45, 600:
            cost, run = referee.product(instance, seconds)
            gap = cost / best - 1
            yield (
                str(number),
                f"{seconds} s",
                mark(_cost(cost), cost < inf),
                _cost(best),
                mark(f"{gap:.1%}", gap <= 0.3 or seconds < 600),
                mark(f"{run.megabytes:.0f} MB", run.megabytes < 4000),
                _cost(referee.plain(instance, seconds)) if seconds < 600 else "",
            )
            if gap <= 0.3:
                break


def nrp_fair(referee: Referee) -> Iterator[Row]:
    yield "Instance", "rostertui, 60 s", "Published, 1 hour"
    for number, figure in published.NRP_FAIR.items():
        target = Target(figure, 0.0001 * figure)
        _, text = _measure(referee, referee.nrp(number, "linear"), 60, target)
        yield str(number), text, _cost(figure)


def methods(referee: Referee) -> Iterator[Row]:
    yield "Method", "Instance", "Cost", "Target", "Proved bound", "Time taken"
    for fairness, figures in ("", published.NRP_BEST), ("linear", published.NRP_FAIR):
        for number in 1, 2:
            instance, workbook = referee.nrp(number, fairness), Path("converted.xlsx")
            rostertui("convert --force", *instance.arguments, workbook)
            cost, run = referee.product(instance, 60, "--method exact", workbook)
            yield (
                "`exact`",
                f"NRP {number}{', fair' * bool(fairness)}, as a workbook",
                mark(_cost(cost), cost == figures[number]),
                _cost(figures[number]),
                _cost(run.json["bound"]),
                f"{run.seconds:.0f} s",
            )
    for method in "anneal", "vns", "tabu":
        cost, run = referee.product(referee.hcpa("L01", 50), 12, f"--method {method}")
        text, target = mark(_cost(cost), cost < published.HCPA_VNS), _cost(published.HCPA_VNS)
        yield f"`{method}`", "HCPA L01, 50", text, target, "", f"{run.seconds:.0f} s"
