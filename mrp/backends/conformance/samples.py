"""Small models whose answers brute force can give, and one that no solver can finish."""

from collections.abc import Iterator
from itertools import product
from random import Random

from mrp.ir import BoolVar, Linear, Model, first_broken, total, value_of


def brute_force(model: Model) -> tuple[int, ...] | None:
    """The best values of the objectives, or None if there is no solution."""
    signs = [-1 if objective.maximize else 1 for objective in model.objectives]
    scores = (
        tuple(value_of(objective, values) for objective in model.objectives)
        for values in product(*(range(lower, upper + 1) for lower, upper in model.bounds))
        if first_broken(model, values) is None
    )
    return min(scores, key=lambda s: [a * b for a, b in zip(signs, s, strict=True)], default=None)


def random_model(random: Random, objectives: int, scale: int = 1) -> Model:
    """Every kind of constraint, over few enough variables to try all their values."""
    model = Model()
    booleans = [model.new_bool() for _ in range(random.randint(3, 5))]
    lowers = [random.randint(-3, 2) for _ in range(2)]
    variables = [*booleans, *(model.new_int(low, low + random.randint(0, 4)) for low in lowers)]

    def literals(count: int) -> list[BoolVar]:
        return [b if random.random() < 0.6 else ~b for b in random.sample(booleans, count)]

    def number() -> int:
        return random.randint(-4, 4) * scale + random.randint(-1, 1)

    def expression(count: int) -> Linear:
        return total(number() * v for v in random.sample(variables, count)) + number()

    for _ in range(random.randint(2, 4)):
        left = expression(random.randint(1, 4))
        comparison = random.choice([left <= 0, left >= 0, left.equals(0)])
        model.add(comparison, when=literals(random.randint(0, 2)))
    model.add_clause(literals(random.randint(1, 3)))
    model.add_at_most_one(literals(random.randint(2, 3)))
    for _ in range(objectives):
        random.choice([model.maximize, model.minimize])(expression(2 if objectives > 1 else 5))
    if random.random() < 0.3:
        model.hints = {index: random.randint(*model.bounds[index]) for index in range(3)}
    return model


def edge_cases() -> Iterator[Model]:
    """No variables; no constraints; empty and repeated lists; a long at-most-one."""
    yield Model()
    for case in range(7):
        model = Model()
        flags = [model.new_bool() for _ in range(9 if case == 6 else 2)]
        model.maximize(total((index + 1) * flag for index, flag in enumerate(flags)))
        match case:
            case 1:
                model.add_clause([])
            case 2:
                model.add(total([]) >= 1)
            case 3:
                model.add(total([]) >= 1, when=[flags[1]])
            case 4:
                model.add_at_most_one([flags[1], flags[1]])
            case 5:
                model.add(flags[0] <= 0, when=[flags[1], ~flags[1]])
            case 6:
                model.add_exactly_one(flags)
        yield model


def endless_model() -> Model:
    """A market split (Cornuéjols and Dawande): solutions are easy, and a proof is out of reach."""
    random, model = Random(0), Model()
    chosen = [model.new_bool() for _ in range(70)]
    misses = []
    for _ in range(8):
        weights = [random.randint(0, 99) for _ in chosen]
        half = sum(weights) // 2
        misses.append(model.new_int(0, half + 1))
        excess = total(w * flag for w, flag in zip(weights, chosen, strict=True)) - half
        model.add(excess <= misses[-1])
        model.add(-excess <= misses[-1])
    model.minimize(total(misses))
    return model
