"""How good the rosters are for the time waited."""

from collections.abc import Iterable, Iterator, Mapping
from math import inf
from pathlib import Path
from statistics import mean, median

import polars as pl

from benchmarks import published
from benchmarks.data import Data, Instance, Result
from benchmarks.running import Row, probe, rostertui
from rostertui.model.words import counted

_AIMS = {"cover": "cover", "shifts": "totals", "weekends": "totals"}
_TIE = 0.0005
_WORK_A_THREAD = 6


def _cost(value: float) -> str:
    return "none" if value == inf else f"{value:,.0f}"


def _bound(result: Result) -> str:
    return _cost(bound) if (bound := result.run.json.get("bound")) else ""


def _averages(gaps: list[float], before: int, after: int = 0) -> Iterator[Row]:
    for name, average in ("Mean", mean(gaps)), ("Median", median(gaps)):
        yield name, *[""] * (before - 1), f"{average:.2%}", *[""] * after


def _against_records(
    data: Data, instances: Iterable[tuple[str, Instance, int]], seconds: float
) -> Iterator[Row]:
    yield "Instance", "Best known", f"rostertui, {seconds} s", "Gap", "Proved bound"
    gaps = []
    for name, instance, record in instances:
        result = data.cheapest(instance, seconds)
        gaps.append(result.cost / record - 1)
        yield name, _cost(record), _cost(result.cost), f"{gaps[-1]:.2%}", _bound(result)
    yield from _averages(gaps, 3, 1)


def _inrc2(data: Data, records: Mapping[str, int]) -> list[tuple[str, Instance, int]]:
    return [(name, data.inrc2(name), record) for name, record in records.items()]


def inrc2_quick(data: Data) -> Iterator[Row]:
    return _against_records(data, _inrc2(data, published.INRC2_FOUR_WEEKS), 10)


def inrc2(data: Data) -> Iterator[Row]:
    return _against_records(data, _inrc2(data, published.INRC2_FOUR_WEEKS), 60)


def inrc2_long(data: Data) -> Iterator[Row]:
    return _against_records(data, _inrc2(data, published.INRC2_EIGHT_WEEKS), 60)


def _with_three_aims(instance: Instance) -> Instance:
    folder = Path(instance.path.name)
    rostertui("convert --force", instance.path, folder)
    rules = pl.read_csv(folder / "rules.csv", infer_schema=False)
    aim = pl.col("Rule").replace_strict(_AIMS, default="the rest")
    priced = pl.when(pl.col("Objective").is_not_null()).then(aim)
    rules.with_columns(Objective=priced).write_csv(folder / "rules.csv")
    aims = pl.DataFrame({"Objective": ["cover", "totals", "the rest"], "Combine": "sum"})
    aims.write_csv(folder / "objectives.csv")
    return instance._replace(source=folder)


def inrc2_fronts(data: Data) -> Iterator[Row]:
    yield "Instance", "Best known", "The front's least sum, 60 s", "Gap", "Rosters"
    gaps = []
    for name, instance, record in _inrc2(data, published.INRC2_FOUR_WEEKS):
        result = data.cheapest(_with_three_aims(instance), 60)
        gaps.append(result.cost / record - 1)
        yield name, _cost(record), _cost(result.cost), f"{gaps[-1]:.2%}", str(len(result.scores))
    yield from _averages(gaps, 3, 1)


def planted(data: Data) -> Iterator[Row]:
    yield "Ward", "Time allowed", "Least sum of the four scores", "Rosters", "Time taken"
    for name, seconds in ("ward16", 20), ("ward30", 20), ("ward60", 60), ("ward240", 60):
        results = data.each_seed(data.planted(name), seconds)
        yield (
            name,
            f"{seconds} s",
            ", ".join(f"{each.cost:.3g}" for each in results),
            ", ".join(str(len(each.scores)) for each in results),
            f"{median(each.run.seconds for each in results):.1f} s",
        )


def fronts(data: Data) -> Iterator[Row]:
    data.need_fronts()
    yield "Instance", "`auto`, 10 s"
    for name in published.UFSCAR:
        yield name, f"{data.median_share(data.ufscar(name), 10):.3f}"


def ablation(data: Data) -> Iterator[Row]:
    """In brackets, the share of the final rosters that the method's own engine found."""
    data.need_fronts()
    engines = {"sweep": "CP-SAT", "nsga2": "NSGA-II"}
    yield "Instance", "Seeding alone", *(f"`{method}`" for method in engines)
    for name in published.UFSCAR:
        instance = data.ufscar(name)
        alone = (probe("seeding_alone", instance.path, seed) for seed in data.seeds)
        row = [name, f"{median(data.share(instance, scores) for scores in alone):.3f}"]
        for method, engine in engines.items():
            results = data.each_seed(instance, published.ABLATION_SECONDS, f"--method {method}")
            share = median(data.share(instance, result.scores) for result in results)
            own = median(
                mean(each["engine"] == engine for each in result.run.json["rosters"])
                for result in results
            )
            row.append(f"{share:.3f} ({own:.0%})")
        yield tuple(row)


def threads(data: Data) -> Iterator[Row]:
    """With the same work for each, more threads stand for more cores in the same time."""
    counts = 1, 2, 8
    runs = [f"--work {_WORK_A_THREAD} --threads {count}" for count in counts]
    yield "Instance", *(counted(count, "thread") for count in counts)
    eight_weeks = data.inrc2(next(iter(published.INRC2_EIGHT_WEEKS)))
    costed = {
        "INRC-II n035w8": eight_weeks,
        "NRP 15": data.nrp(15),
        "HCPA H01, 100": data.hcpa("H01", 100),
    }
    for name, instance in costed.items():
        yield f"{name}: cost", *(_cost(data.cheapest(instance, None, run).cost) for run in runs)
    for name in ("hospital", "p40a4") if data.has_fronts else ():
        shares = (data.median_share(data.ufscar(name), None, run) for run in runs)
        yield f"UFSCar {name}: share", *(f"{share:.3f}" for share in shares)


def hcpa(data: Data) -> Iterator[Row]:
    yield "Instance", "Time", "rostertui", "Peer", "Against the peer"
    for figures, seconds in (published.HCPA_CBC, 60), (published.HCPA_ANNEALER, 30):
        for (name, people), figure in figures.items():
            cost = data.cheapest(data.hcpa(name, people), seconds).cost
            verdict = "a tie" if abs(cost / figure - 1) < _TIE else f"{cost / figure - 1:+.1%}"
            yield f"{name}, {people}", f"{seconds} s", _cost(cost), _cost(figure), verdict


def nrp(data: Data) -> Iterator[Row]:
    instances = ((str(n), data.nrp(n), best) for n, best in published.NRP_BEST.items())
    return _against_records(data, instances, 60)


def nrp_large(data: Data) -> Iterator[Row]:
    yield "Instance", "Time", "rostertui", "Best known", "Gap", "Memory"
    for number, seconds in (20, 60), (22, 60), (24, 60), (24, 600):
        result, best = data.cheapest(data.nrp(number), seconds), published.NRP_LARGE_BEST[number]
        gap, memory = f"{result.cost / best - 1:.1%}", f"{result.run.megabytes:.0f} MB"
        yield str(number), f"{seconds} s", _cost(result.cost), _cost(best), gap, memory


def nrp_fair(data: Data) -> Iterator[Row]:
    yield "Instance", "rostertui, 60 s", "Published, 1 hour"
    for number, figure in published.NRP_FAIR.items():
        yield str(number), _cost(data.cheapest(data.nrp(number, "linear"), 60).cost), _cost(figure)


def plain(data: Data) -> Iterator[Row]:
    data.need_referee()
    yield "Instance", "rostertui, 10 s", "Plain CP-SAT, 60 s"
    inrc = list(published.INRC2_FOUR_WEEKS)
    instances = data.inrc2(inrc[0]), data.inrc2(inrc[-1]), data.nrp(12), data.hcpa("H01", 50)
    for instance in instances:
        ours, theirs = data.cheapest(instance, 10).cost, data.plain(instance, 60)
        yield instance.path.stem, _cost(ours), _cost(theirs)


def methods(data: Data) -> Iterator[Row]:
    yield "Method", "Instance", "Cost", "Proved bound", "Time taken"
    cases = []
    for fairness in "", "linear":
        for number in 1, 2:
            instance, workbook = data.nrp(number, fairness), Path(f"{number}{fairness}.xlsx")
            rostertui("convert", *instance.arguments, workbook)
            name = f"NRP {number}{', fair' * bool(fairness)}, as a workbook"
            cases.append(("exact", name, instance._replace(source=workbook), 60))
    cases += [(m, "HCPA L01, 50", data.hcpa("L01", 50), 12) for m in ("anneal", "vns", "tabu")]
    for method, name, instance, seconds in cases:
        result = data.cheapest(instance, seconds, f"--method {method}")
        yield f"`{method}`", name, _cost(result.cost), _bound(result), f"{result.run.seconds:.0f} s"
