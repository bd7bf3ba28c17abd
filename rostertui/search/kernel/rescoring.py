"""Scoring a roster from scratch."""

from typing import Any

from rostertui.search.kernel.arrays import (
    COUNTERS,
    SQUARES,
    WORST,
    Array,
    State,
    Tables,
)
from rostertui.search.kernel.costs import count_cover, price_of, stretch_cost
from rostertui.search.kernel.jit import compiled, inlined


@inlined
def _score_line(t: Tables, s: State, person: int) -> None:
    days = s.roster.shape[1]
    for day in range(days):
        option = s.roster[person, day]
        for layer in range(len(t.cell_channel)):
            s.burden[person, t.cell_channel[layer]] += t.cell_cost[
                t.cell_row[person, day, layer], option
            ]
        for layer in range(len(t.pair_layers)):
            later = day + t.pair_layers[layer].gap
            table = t.pair_table[person, day, layer]
            if later < days:
                cost = t.pair_cost[table, t.lead[option], t.trail[s.roster[person, later]]]
                s.burden[person, t.pair_layers[layer].channel] += cost
        for link in range(t.link_start[person * days + day], t.link_start[person * days + day + 1]):
            counter, row = t.counter_links[link].counter, t.counter_links[link].row
            s.count_change[counter] += t.values[row, option]
        count_cover(t, s, person, day, option, 1)
    for index in range(t.run_start[person], t.run_start[person + 1]):
        run = t.runs[index]
        length, closed = run.before, run.start_known != 0
        for day in range(run.first, run.last):
            if t.values[run.row, s.roster[person, day]] == run.working:
                length += 1
            else:
                s.burden[person, run.channel] += stretch_cost(run, length, closed)
                length, closed = 0, True
        s.burden[person, run.channel] += stretch_cost(run, length, False)


@inlined
def _score_sequence(t: Tables, s: State, sequence: Any) -> None:
    state = sequence.opening
    for day in range(sequence.first, sequence.last):
        step = sequence.first_step + day - sequence.first
        arc = state + t.letters[t.letter_row[step], s.roster[sequence.person, day]]
        s.arc_taken[step], state = arc, t.arc_target[arc]
        s.burden[sequence.person, sequence.channel] += sequence.weight * t.arc_cost[arc]


@inlined
def _start_from(s: State, roster: Array) -> None:
    for person in range(roster.shape[0]):
        for day in range(roster.shape[1]):
            s.roster[person, day] = s.proposed[person, day] = roster[person, day]
    for counter in range(len(s.counts)):
        s.counts[counter] = 0
    for k in range(len(s.total)):
        s.total[k] = 0
        for bearer in range(len(s.burden)):
            s.burden[bearer, k] = 0


@inlined
def _score_roster(t: Tables, s: State) -> None:
    for person in range(len(s.roster)):
        _score_line(t, s, person)
    for index in range(len(t.sequences)):
        _score_sequence(t, s, t.sequences[index])
    for number in range(len(t.counters) - 1, -1, -1):  # children come after their parent
        counter = t.counters[number]
        s.counts[number] += counter.offset + s.count_change[number]
        s.count_change[number], s.counter_seen[number] = 0, False
        if counter.parent >= 0 and s.counts[number] > 0:
            s.counts[counter.parent] += 1
        for position in range(counter.first_price, counter.last_price):
            price = t.prices[position]
            s.burden[counter.bearer, price.channel] += price_of(price, s.counts[number])
    s.sizes[COUNTERS] = 0
    for index in range(len(t.spreads)):
        spread, pairs, widest = t.spreads[index], 0.0, 0.0
        for one in range(spread.first, spread.last):
            for other in range(spread.first, one):
                beyond = max(0.0, abs(s.counts[one] - s.counts[other]) - spread.slack)
                pairs, widest = pairs + beyond, max(widest, beyond)
        s.burden[len(s.roster), spread.channel] += spread.weight * (
            pairs if spread.pairs else widest
        )
    for bearer in range(len(s.burden)):
        for k in range(len(s.total)):
            burden = s.burden[bearer, k]
            if t.combine[k] == WORST:
                s.total[k] = max(s.total[k], burden)
            else:
                s.total[k] += burden * burden if t.combine[k] == SQUARES else burden


@compiled
def rescore(t: Tables, s: State, rosters: Array, burdens: Array) -> None:
    """Score each roster afresh into `burdens`. The state ends at the last."""
    for number in range(len(rosters)):
        _start_from(s, rosters[number])
        _score_roster(t, s)
        for bearer in range(len(s.burden)):
            for k in range(len(s.total)):
                burdens[number, bearer, k] = s.burden[bearer, k]
