"""The model's parts as SMT-LIB 2 text, in linear integer arithmetic."""

from collections.abc import Iterator, Sequence

from mrp.ir import LinearConstraint, Model
from mrp.ir.constraints import Terms
from mrp.ir.ranges import bound_rows


class SmtTerms:
    """Writes a model that has been through `split_booleans`."""

    def __init__(self, model: Model, symbols: Sequence[str] | None = None) -> None:
        self.symbols = symbols or [f"x{index}" for index in range(model.variable_count)]
        self._model = model

    def declarations(self) -> Iterator[str]:
        for symbol, is_bool in zip(self.symbols, self._model.is_bool, strict=True):
            yield f"(declare-fun {symbol} () {'Bool' if is_bool else 'Int'})"

    def requirements(self) -> Iterator[tuple[str, str]]:
        """Each formula with its group. At-most-ones need an extension of Z3, or `clausify`."""
        for row in [*bound_rows(self._model), *self._model.linears]:
            yield self.linear(row), row.group
        for literals, group in self._model.clauses:
            yield _apply("or", [*map(self.literal, literals)], "false"), group
        for literals, group in self._model.at_most_ones:
            yield f"((_ at-most 1) {' '.join(map(self.literal, literals))})", group

    def script(self) -> str:
        assertions = (f"(assert {formula})" for formula, _ in self.requirements())
        return "\n".join([*self.declarations(), *assertions])

    def linear(self, row: LinearConstraint) -> str:
        total = self.sum(row.terms)
        sides = (
            [("=", row.lower)] if row.lower == row.upper else [(">=", row.lower), ("<=", row.upper)]
        )
        limits = [f"({sign} {total} {numeral(side)})" for sign, side in sides if side is not None]
        escapes = [self.literal(~literal) for literal in row.when]
        return _apply("or", [*escapes, _apply("and", limits, "true")], "false")

    def sum(self, terms: Terms, constant: int = 0) -> str:
        parts = [self._product(variable, coefficient) for variable, coefficient in terms]
        return _apply("+", [*parts, numeral(constant)] if constant else parts, "0")

    def literal(self, literal: int) -> str:
        return self.symbols[literal] if literal >= 0 else f"(not {self.symbols[~literal]})"

    def _product(self, variable: int, coefficient: int) -> str:
        symbol = self.symbols[variable]
        return symbol if coefficient == 1 else f"(* {numeral(coefficient)} {symbol})"


def numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _apply(operator: str, operands: list[str], if_empty: str) -> str:
    """The standard wants two operands or more."""
    if len(operands) > 1:
        return f"({operator} {' '.join(operands)})"
    return operands[0] if operands else if_empty
