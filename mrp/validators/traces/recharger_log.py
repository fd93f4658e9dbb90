"""The primitives and modes that can have taken a recharger along its track."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from mrp.core.grid import Cell
from mrp.core.instance import Recharger
from mrp.core.motion import Primitive
from mrp.core.plan import MOVE, WAIT
from mrp.core.validation import Violation
from mrp.validators.echoes import stretches
from mrp.validators.geometry import Sweep, offset_between, primitive_sweep
from mrp.validators.rechargers import follow, repertoire, waiting
from mrp.validators.runs import RechargerRun, Setting
from mrp.validators.traces.lattice import Edge, build_lattice
from mrp.validators.traces.search import Option
from mrp.validators.traces.tracks import FullTrack
from mrp.validators.traces.words import WORKER_WORDS, understood, words_are_known
from mrp.validators.wording import place, span


class Pose(NamedTuple):
    """A mode, and the mode to which the rule `closure` wants it back."""

    first: str
    mode: str


class RechargerLog:
    def __init__(self, recharger: Recharger, track: FullTrack, setting: Setting) -> None:
        self.recharger, self.name, self.track = recharger, recharger.name, track
        self._setting = setting
        self._able: dict[tuple[str, Cell], list[Primitive]] = defaultdict(list)
        self._names: dict[str, str] = {}
        for primitive in repertoire(recharger.motion).values():
            self._able[primitive.from_mode, primitive.move].append(primitive)
            self._names[primitive.name] = primitive.name
        loose = {word: MOVE if meant == MOVE else WAIT for word, meant in WORKER_WORDS.items()}
        self._words = understood(track.actions, loose | self._names)
        starts = [Pose("" if setting.open_run else mode, mode) for mode in recharger.motion.rest]
        offsets = (shift and offset_between(*shift) for shift in track.shifts())
        lattice = build_lattice(starts, offsets, self._edges, self._resume)
        self.lattice = lattice.narrowed(self._closes).narrowed(
            lambda step, _pose, primitive, _to: self._agrees(step, primitive)
        )
        labels = self.lattice.any_path()[1]
        self.lost = [step for step, primitive in enumerate(labels) if primitive is None]

    def _edges(self, pose: Pose, offset: Cell | None) -> list[Edge[Primitive, Pose]]:
        able = self._able.get((pose.mode, offset), []) if offset else []
        return [(primitive, Pose(pose.first, primitive.to_mode)) for primitive in able]

    def _resume(self, pose: Pose, _offset: Cell | None) -> list[Pose]:
        return [Pose(pose.first, mode) for mode in self.recharger.motion.modes]

    def _agrees(self, step: int, primitive: Primitive | None) -> bool:
        word = self._words[step]
        if primitive is None or word is None or word == primitive.name:
            return True
        return word not in self._names and primitive.name != WAIT

    def _closes(self, step: int, _pose: Pose, _primitive: Primitive | None, to: Pose) -> bool:
        return self._setting.open_run or step < self._setting.steps - 1 or to.mode == to.first

    def waits(self, step: int) -> set[bool]:
        """Whether it waits in this step: both answers if that is open."""
        return {p is not None and p.name == WAIT for p, _ in self.lattice.edges(step)}

    def sweeps(self, step: int) -> set[frozenset[Cell]]:
        return {frozenset(self._sweep(step, p)) for p, _ in self.lattice.edges(step)}

    def _sweep(self, step: int, primitive: Primitive | None) -> Sweep:
        return () if primitive is None else primitive_sweep(primitive, self.track.cells[step])

    def keep_clear(self, steps: Collection[int], is_clear: Callable[[int, Cell], bool]) -> None:
        self.lattice = self.lattice.narrowed(
            lambda step, _pose, primitive, _to: (
                step not in steps
                or all(is_clear(step, cell) for cell in self._sweep(step, primitive))
            )
        )

    def keep_waiting(self, steps: Collection[int]) -> None:
        self.lattice = self.lattice.narrowed(
            lambda step, _pose, p, _to: step not in steps or p is None or p.name == WAIT
        )

    def starts(self) -> list[Pose]:
        return self.lattice.starts

    def options(self, step: int, state: Pose) -> list[Option]:
        edges = self.lattice.layers[step][state]
        choices = {(to, p is not None and p.name == WAIT): None for p, to in edges}
        return [Option(to, None, withdraws=None if waits else self.name) for to, waits in choices]

    def run(self) -> RechargerRun:
        """The remaining reading with the least travel."""
        poses, labels = self.lattice.cheapest(lambda p: float(p.cost) if p else 0)
        taken = [p or waiting(pose.mode) for p, pose in zip(labels, poses[1:], strict=True)]
        run = follow(self.recharger, self.track.cells, poses[0].mode, taken)
        for step in self.lost:
            run.doubt(range(step, step + 1))
        run.faults.extend(self._steps_are_primitives(run))
        run.faults.extend(words_are_known(run, self.track.actions, self._words, self._names))
        run.faults.extend(self._actions_agree(run, labels))
        return run

    def _steps_are_primitives(self, run: RechargerRun) -> Iterator[Violation]:
        for steps in stretches(step for step in self.lost if step < self.track.known_steps):
            before, after = run.cells[steps[0] : steps[0] + 2]
            offset = offset_between(before, after)
            goes = f"goes from {place(before)} to {place(after)}"
            why = f"it has no primitive that shifts it by {place(offset)}; use smaller steps"
            if any(move == offset for _, move in self._able):
                why = "no mode that it can be in by then allows that; give it steps to change mode"
            does = f"stands on {place(before)}" if before == after else goes
            message = f"{run.name} {does} in step {steps[0]}, but {why}"
            yield run.violation("primitive", steps[0], message)

    def _actions_agree(
        self, run: RechargerRun, labels: list[Primitive | None]
    ) -> Iterator[Violation]:
        for steps in stretches(t for t, p in enumerate(labels) if not self._agrees(t, p)):
            message = (
                f"{run.name}'s action is given as {self._words[steps[0]]} in {span(steps)}, but "
                f"its track needs {run.actions[steps[0]]}; correct one of them"
            )
            yield run.violation("claim", steps[0], message)
