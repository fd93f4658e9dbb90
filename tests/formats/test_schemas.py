import json

import pytest
import yaml
from hypothesis import given, settings
from jsonschema import Draft202012Validator

from mrp.formats.instance_file import instance_to_json, load_instance
from mrp.formats.json_schemas import write_schemas
from mrp.formats.plan_file import plan_to_json
from mrp.validators import validate_plan
from tests.formats.samples import PLAN, instance_data, worker
from tests.strategies import valid_plans
from tests.support import EXAMPLES, ROOT, TINY

SCHEMAS = ROOT / "docs" / "schemas"
REFRESH = "python -c \"from mrp.formats.json_schemas import *; write_schemas('docs/schemas')\""
INSTANCES = [
    path
    for path in (*EXAMPLES.rglob("*.yaml"), *TINY.glob("tiny-*.json"))
    if "mrp-instance/1" in path.read_text()
]


def schema(kind):
    published = json.loads((SCHEMAS / f"mrp-{kind}-1.schema.json").read_text())
    Draft202012Validator.check_schema(published)
    return Draft202012Validator(published)


def test_the_published_schemas_are_current(tmp_path):
    write_schemas(tmp_path)
    for kind in ("instance", "plan"):
        fresh = json.loads((tmp_path / f"mrp-{kind}-1.schema.json").read_text())
        assert schema(kind).schema == fresh, f"run {REFRESH}"


def test_the_examples_fit_as_written_and_as_saved():
    instances = schema("instance")
    assert len(INSTANCES) > 25
    for path in INSTANCES:
        instances.validate(yaml.safe_load(path.read_text()))
        instances.validate(instance_to_json(load_instance(path)))


@settings(max_examples=10)
@given(valid_plans())
def test_written_plans_fit(case):
    problem, plan = case
    schema("plan").validate(plan_to_json(validate_plan(problem.instance, plan).replayed))


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("instance", instance_data(colour="red")),
        ("instance", instance_data(charge_rate=0)),
        ("instance", instance_data(map={})),
        ("instance", instance_data(workers=[worker()])),
        ("plan", json.loads(PLAN) | {"horizon": 2.5}),
        ("plan", json.loads(PLAN) | {"workers": {"w": {"actions": [{"recharge": "much"}]}}}),
    ],
)
def test_the_schemas_refuse_faults(kind, data):
    assert not schema(kind).is_valid(data)
