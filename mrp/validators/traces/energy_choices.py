"""A worker whose log does not fix its charges: what it can do in each step and still last."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mrp.core.plan import MOVE
from mrp.validators.traces.search import Option
from mrp.validators.traces.worker_log import Spot, WorkerLog, WorkerReading
from mrp.validators.traces.zone import Range, Zone, clamp

State = tuple[Spot, Zone]


class Outlook(NamedTuple):
    """What the rest of the run asks of the energy, were no recharger ever taken by another.

    `floor` is `low` without its cut-off at the reserve while standing, so it also tells how many
    of the next charges can be missed. `best_gain` is the most that the rest can add.
    """

    low: int
    high: int
    floor: int
    best_gain: int


class EnergyChoices:
    """It may charge in the steps `chances`. Logged energies count only if `metered`."""

    def __init__(self, log: WorkerLog, chances: set[int], metered: bool) -> None:
        self.log, self.chances, self.metered = log, chances, metered
        self.contested: Mapping[int, tuple[str, ...]] = {}
        self._outlooks = self._look_back(log.start_window() if log.closes else None)
        if log.closes and not log.starts_home and (firsts := self._outlooks[0].values()):
            self._outlooks = self._look_back((min(o.low for o in firsts), log.start_window()[1]))

    def change(self, step: int, spot: Spot, label: str | None) -> Range:
        meter = self.log.meter
        if label == MOVE:
            return -meter.costs[spot.at], -meter.costs[spot.at]
        if step not in self.log.must_charge:
            return 0, meter.rate if step in self.chances else 0
        if not meter.allows(step, -meter.capacity, meter.rate):
            return (meter.changes[step] or 0,) * 2  # as logged, for `charge-amount` to report
        return 0 if self.log.misstated else 1, meter.rate

    def window(self, state: int) -> Range:
        meter = self.log.meter
        if state == 0:
            return self.log.start_window()
        return meter.window(state) if self.metered else (meter.reserve, meter.capacity)

    def _look_back(self, end: Range | None) -> list[dict[Spot, Outlook]]:
        lattice, steps = self.log.lattice, self.log.setting.steps
        low, high = self.window(steps)
        if end is not None:
            low, high = max(low, end[0]), min(high, end[1])
        lasts = [spot for _, spot in lattice.edges(-1)] if steps else lattice.starts
        outlooks = [dict.fromkeys(lasts, Outlook(low, high, low, 0)) if low <= high else {}]
        for step in reversed(range(steps)):
            here = (
                (spot, self._outlook(step, spot, outlooks[-1])) for spot in lattice.layers[step]
            )
            outlooks.append({spot: outlook for spot, outlook in here if outlook})
        return outlooks[::-1]

    def _outlook(self, step: int, spot: Spot, later: dict[Spot, Outlook]) -> Outlook | None:
        window_low, window_high = self.window(step)
        best = None
        for label, to in self.log.lattice.layers[step][spot]:
            if (then := later.get(to)) is None:
                continue
            least, most = self.change(step, spot, label)
            low, high = max(then.low - most, window_low), min(then.high - least, window_high)
            if low > high:
                continue
            floor, gain = low if label == MOVE else then.floor - most, then.best_gain + most
            if best is not None:
                low, high = min(low, best.low), max(high, best.high)
                floor, gain = min(floor, best.floor), max(gain, best.best_gain)
            best = Outlook(low, high, floor, gain)
        return best

    def starts(self) -> list[State]:
        return [(spot, Zone(o.low, o.high, o.low, o.high)) for spot, o in self._outlooks[0].items()]

    def options(self, step: int, state: State) -> list[Option]:
        """Taking an uncontested chance leaves every amount open, so it is never declined."""
        found = []
        for label, to in self.log.lattice.layers[step][state[0]]:
            option = self._option(step, state, to, label, self.change(step, state[0], label))
            if option and label != MOVE and step in self.contested:
                declined = self._option(step, state, to, label, (0, 0))
                if declined is None or declined.state != option.state:
                    found.append(option._replace(needs_one_of=self.contested[step]))
                option = declined
            if option:
                found.append(option)
        return sorted(found, key=lambda option: -option.slack)

    def _option(
        self, step: int, state: State, to: Spot, label: str | None, change: Range
    ) -> Option | None:
        then = self._outlooks[step + 1].get(to)
        zone = then and state[1].after(change, then[:2])
        if then is None or zone is None:
            return None
        slack = state[1].high + change[1] - then.floor
        if self.log.closes:
            spare = zone.gain_high + then.best_gain
            if spare < 0 or (step == self.log.setting.steps - 1 and not zone.can_close):
                return None
            slack = min(slack, spare)
        return Option((to, zone), (label, change), slack * 1000 // self.log.meter.rate)

    def reading(self, first: State, options: Sequence[Option]) -> WorkerReading:
        """Fixes the amounts: as near to the log as they can be, or else as large and as early."""
        states = [first, *(option.state for option in options)]
        changes = [option.label[1] for option in options]
        levels = self._levels(states[-1][1], changes)
        amounts = {
            step: levels[step + 1] - levels[step]
            for step in range(len(changes))
            if levels[step + 1] > levels[step] or step in self.log.must_charge
        }
        path = [spot for spot, _ in states], [option.label[0] for option in options]
        assumed = frozenset(step for step, amount in amounts.items() if not amount)
        return WorkerReading(path, levels[0], amounts, assumed)

    def _levels(self, last: Zone, changes: list[Range]) -> list[int]:
        low, high = last.first_low, last.first_high
        if self.log.closes:
            low, high = max(low, last.low), min(high, last.high)
        start = self._preferred(0, low, high)
        reach = [(start, start)]
        for state, (least, most) in enumerate(changes, 1):
            low, high = self.window(state)
            reach.append((max(low, reach[-1][0] + least), min(high, reach[-1][1] + most)))
        levels = [start if self.log.closes else self._preferred(len(changes), *reach[-1])]
        for state in reversed(range(len(changes))):
            (low, high), (least, most) = reach[state], changes[state]
            low, high = max(low, levels[-1] - most), min(high, levels[-1] - least)
            levels.append(self._preferred(state, low, high))
        return levels[::-1]

    def _preferred(self, state: int, low: int, high: int) -> int:
        logged = self.log.meter.levels[state] if self.metered else None
        return high if logged is None else clamp(logged, low, high)
