"""Rechargers from their sections of an instance file."""

from mrp.core.instance import Recharger
from mrp.core.motion import BUILT_IN_MOTIONS, Motion, Primitive
from mrp.core.plan import WAIT
from mrp.formats.fault import Fault, under
from mrp.formats.instance_schema import MotionSection, PrimitiveSection, RechargerSection
from mrp.formats.limits import MAX_SWEPT_CELLS
from mrp.formats.text import shown
from mrp.formats.worker_reader import box_area


class RechargerReader:
    """Rechargers that move alike share one `Motion`, which counts once towards the limit."""

    def __init__(self) -> None:
        self._motions: dict[Motion, Motion] = {}
        self._swept_cells = 0

    def read(self, section: RechargerSection) -> Recharger:
        if isinstance(section.motion, str):
            return Recharger(section.name, BUILT_IN_MOTIONS[section.motion], section.ports)
        with under("motion"):
            return Recharger(section.name, self._shared(_motion(section.motion)), section.ports)

    def _shared(self, motion: Motion) -> Motion:
        if motion not in self._motions:
            for index, step in enumerate(motion.primitives):
                self._swept_cells += len(step.sweep) if step.sweep else box_area((0, 0), step.move)
                if self._swept_cells > MAX_SWEPT_CELLS:
                    cause = f"the primitives sweep more than the limit of {MAX_SWEPT_CELLS:,} cells"
                    raise Fault(cause, "primitives", index, "move")
        return self._motions.setdefault(motion, motion)


def _motion(section: MotionSection) -> Motion:
    if not section.rest:
        raise Fault("a recharger needs at least one mode in which it can wait", "rest")
    seen: set[tuple[str, str]] = set()
    for index, step in enumerate(section.primitives):
        if step.name == WAIT:
            cause = f"{WAIT!r} is built in, for every mode in 'rest'; give this one another name"
            raise Fault(cause, "primitives", index, "name")
        if (step.name, step.from_mode) in seen:
            cause = f"duplicate primitive {shown(step.name)} from mode {shown(step.from_mode)}"
            raise Fault(cause, "primitives", index, "name")
        seen.add((step.name, step.from_mode))
    return Motion(tuple(dict.fromkeys(section.rest)), tuple(map(_primitive, section.primitives)))


def stray_mode(motion: Motion) -> tuple[int, str, str] | None:
    """The first primitive that names a mode with no way in or no way out, its key, and why."""
    entered = {*motion.rest, *(step.to_mode for step in motion.primitives)}
    left = {*motion.rest, *(step.from_mode for step in motion.primitives)}
    for index, step in enumerate(motion.primitives):
        for key, mode, known, way in (
            ("from", step.from_mode, entered, "leads to"),
            ("to", step.to_mode, left, "leaves"),
        ):
            if mode not in known:
                cause = f"no primitive {way} the mode {shown(mode)}, and it is not in 'rest'"
                return index, key, f"{cause}, so no plan can use this primitive"
    return None


def _primitive(section: PrimitiveSection) -> Primitive:
    sweep = section.sweep
    if sweep is not None:
        sweep = tuple(dict.fromkeys((*sweep, (0, 0), section.move)))
    return Primitive(
        section.name, section.from_mode, section.to_mode, section.move, section.cost, sweep
    )
