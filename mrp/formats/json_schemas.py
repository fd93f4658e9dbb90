"""The JSON Schemas that are published under docs/schemas."""

import json
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from mrp.formats.atomic import write_atomically
from mrp.formats.instance_schema import InstanceFile
from mrp.formats.plan_schema import PlanFile


class _Plain(GenerateJsonSchema):
    """Without the titles and nulls that pydantic adds: an optional key is left out, not null."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> dict[str, Any]:
        stated = super().default_schema(schema)
        return {key: value for key, value in stated.items() if (key, value) != ("default", None)}


def write_schemas(folder: str | Path) -> None:
    for name, file in (("mrp-instance-1", InstanceFile), ("mrp-plan-1", PlanFile)):
        schema = {
            "$schema": _Plain.schema_dialect,
            **file.model_json_schema(schema_generator=_Plain),
        }
        write_atomically(Path(folder, f"{name}.schema.json"), json.dumps(schema, indent=2) + "\n")
