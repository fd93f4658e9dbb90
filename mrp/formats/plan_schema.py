"""The shape of a plan file. Whatever the validator has a rule for is left to it."""

from functools import lru_cache
from typing import Annotated, Any

from pydantic import ConfigDict, Field, WithJsonSchema

from mrp.core.plan import MOVE, WAIT, Cycle, Recharge, WorkerAction
from mrp.formats import fields
from mrp.formats.fault import Fault, below
from mrp.formats.fields import Cells, Name, Number, one_of
from mrp.formats.numbers import parse_number
from mrp.formats.section import Section
from mrp.formats.text import shown

FORMAT = "mrp-plan/1"


# A plan repeats a few actions many times: each is checked once, and they share one object.
_known_word = lru_cache(1024)(fields.read_name)


def _read_word(value: object) -> str:
    return _known_word(value) if type(value) is str else fields.read_name(value)


def _read_action(value: object) -> WorkerAction:
    if isinstance(value, str):
        return _known_word(value)
    if not isinstance(value, dict) or "recharge" not in value:
        raise Fault(f'expected "move", "wait" or {{"recharge": amount}}, found {shown(value)}')
    try:
        amount = parse_number(value["recharge"])
    except ValueError as error:
        raise below(error, "recharge") from None
    return Recharge(amount, None if value.get("by") is None else _read_word(value["by"]))


_RECHARGE_SCHEMA = {
    "type": "object",
    "properties": {"recharge": fields.number_schema(), "by": fields.NAME_SCHEMA},
    "required": ["recharge"],
}
WorkerActions = Annotated[
    tuple[WorkerAction, ...],
    fields.each(_read_action),
    WithJsonSchema(fields.list_schema({"anyOf": [{"enum": [MOVE, WAIT]}, _RECHARGE_SCHEMA]})),
]
RechargerActions = Annotated[
    tuple[str, ...], fields.each(_read_word), WithJsonSchema(fields.list_schema(fields.NAME_SCHEMA))
]


class OpenSection(Section):
    """Other tools may add keys of their own."""

    model_config = ConfigDict(extra="ignore")


class WorkerSection(OpenSection):
    """A worker's action in each step."""

    actions: WorkerActions
    start_index: fields.Integer | None = Field(None, description="For the cycle 'free'.")
    start_energy: Number | None = Field(None, description="For the cycle 'free'.")
    path: Cells | None = Field(None, description="A claim: the cell in each state.")
    energy: fields.Numbers | None = Field(None, description="A claim: the energy in each state.")


class RechargerSection(OpenSection):
    """A recharger's first state, and 'wait' or a primitive's name for each step."""

    start: fields.OneCell
    mode: Name | None = Field(None, description="The first rest mode if left out.")
    actions: RechargerActions
    path: Cells | None = Field(None, description="A claim: the cell in each state.")


class Figures(OpenSection):
    """Claims, which the validator compares with its replay."""

    work: Number | None = None
    waits: Number | None = None
    recharges: Number | None = None
    travel: Number | None = None
    work_share: Number | None = None
    efficiency: Number | None = None


class PlanFile(Figures):
    """What every robot does in every step of a hypercycle."""

    model_config = ConfigDict(title=FORMAT)

    format: Annotated[str, one_of(FORMAT)]
    horizon: fields.Horizon = Field(description="The states; there is one step fewer.")
    cycle: Annotated[Cycle, one_of("home", "free")] = "home"
    metrics: Figures | None = None
    provenance: Any = Field(None, description="How the plan was made. It is not checked.")
    workers: dict[Name, WorkerSection]
    rechargers: dict[Name, RechargerSection] = Field(default_factory=dict)
