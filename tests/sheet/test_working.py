"""Every printed line of working, put through a calculator that knows units, gives its printed result."""

import math
import re
from typing import NamedTuple

import pytest

from construct.base.markup import over, plain, q, read_number, resolve, scaled
from construct.board.record import Table
from construct.sheet.fractions import set_line
from construct.sheet.layout.panels import tables_after
from construct.sheet.primitives import Shape, Text, extent


class Amount(NamedTuple):
    value: float
    powers: tuple[int, ...] = (0, 0, 0)  # of length, time and force
    pounds: float = 0  # of mass, which a calculator does not turn into slugs by itself

    def times(self, other, power=1):
        return Amount(
            self.value * other.value**power,
            tuple(a + power * b for a, b in zip(self.powers, other.powers, strict=True)),
            self.pounds + power * other.pounds,
        )


UNITS = {
    name: Amount(size, (1, 0, 0))
    for name, size in {"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "ft": 0.3048}.items()
}
UNITS |= {
    "s": Amount(1, (0, 1, 0)),
    "N": Amount(1, (0, 0, 1)),
    "lbf": Amount(4.44822, (0, 0, 1)),
    "rad": Amount(1),
}
UNITS |= {"°": Amount(math.pi / 180), "rpm": Amount(math.pi / 30, (0, -1, 0)), "rev": Amount(math.tau)}
UNITS |= {"kg": Amount(1, (-1, 2, 1)), "slug": Amount(14.5939, (-1, 2, 1)), "%": Amount(0.01)}
UNITS |= {"lb": Amount(1, pounds=1)}
UNITS |= {"J": Amount(1, (1, 0, 1)), "W": Amount(1, (1, -1, 1))}
UNITS |= {"MPa": Amount(1e6, (-2, 0, 1)), "psi": Amount(6894.76, (-2, 0, 1))}
FUNCTIONS = {"sin": math.sin, "cos": math.cos, "tan": math.tan, "arctan": math.atan, "arccos": math.acos}
POWERS = {"²": 2, "³": 3}
NAME = "|".join(sorted(UNITS, key=len, reverse=True))
TOKEN = re.compile(rf"[\d.]+(?:e−?\d+)?(?:(?: ?|/| per )(?:{NAME})[²³]?(?![a-z]))*|[a-z]+|\S")


class Calculator:
    def __init__(self, text):
        self.tokens = [*TOKEN.findall(text), ""]

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens[0] in wanted else None

    def sum(self):
        total = self.product()
        while sign := self.take("+", "−"):
            term = self.product()
            assert term[1:] == total[1:]
            total = total._replace(value=total.value + (term.value if sign == "+" else -term.value))
        return total

    def product(self):
        total = self.factor()
        while (sign := self.take("×", "/", "÷")) or self.tokens[0] in ("(", "π"):
            total = total.times(self.factor(), 1 if sign in (None, "×") else -1)
        return total

    def factor(self):
        if self.take("−"):
            return Amount(-1).times(self.factor())
        if self.take("√"):
            square = self.factor()
            return Amount(
                math.sqrt(square.value), tuple(power / 2 for power in square.powers), square.pounds / 2
            )
        if function := self.take(*FUNCTIONS):
            argument = self.product() if function.startswith("arc") else self.factor()
            assert argument.powers == (0, 0, 0)
            return Amount(FUNCTIONS[function](argument.value))
        found = self.bracket() if self.take("(") else self.quantity(self.tokens.pop(0))
        return Amount(1).times(found, POWERS.get(self.take(*POWERS), 1))

    def bracket(self):
        found = self.sum()
        assert self.take(")")
        return found

    def quantity(self, token):
        if token == "π":
            return Amount(math.pi)
        figures = re.match(r"[\d.]+(?:e−?\d+)?", token)[0]
        found = Amount(float(figures.replace("−", "-")))
        for joint, unit, power in re.findall(rf"( per |/| ?)({NAME})([²³]?)", token[len(figures) :]):
            found = found.times(UNITS[unit], POWERS.get(power, 1) * (-1 if joint.strip() else 1))
        return found


def evaluated(text):
    calculator = Calculator(text)
    found = calculator.sum()
    assert calculator.tokens == [""], text
    return found


def lines_of(board, *, inches):
    """Each line's last stage of working, and its result."""
    scales = {
        view.scale.key: (0.4 if "m" in view.name else 2.0) * max(view.size, 1e-9) / 150
        for view in board.views()
    }
    for part in board.parts:
        rows = [row[2:4] for table, _ in tables_after(part) if table.name == "results" for row in table.rows]
        rows += [
            row[1:3]
            for block in part.blocks
            if isinstance(block, Table) and block.name == "radial"
            for row in block.rows
        ]
        for cells in rows:
            working, value = (
                plain(resolve(cell, inches=inches, scales=scales)).split("= ")[-1] for cell in cells
            )
            if working and not re.fullmatch(r"[FTP]\S*( reversed)?", working):  # one force that is another
                yield working, value


@pytest.mark.parametrize("inches", [False, True])
def test_every_line_of_working_gives_its_result(boards, inches):
    count, wrong = 0, []
    for name, (_, _, board) in boards.items():
        for working, value in lines_of(board, inches=inches):
            count += 1
            try:
                found, printed = evaluated(working.removesuffix(", rounded up")), evaluated(value)
            except (AssertionError, TypeError):
                wrong.append(f"{name}: {working} cannot be worked")
                continue
            size = math.ceil(found.value) if working.endswith("rounded up") else found.value
            # A sense is given in words, after the size.
            close = any(
                math.isclose(each, printed.value, rel_tol=0.016, abs_tol=1e-9) for each in (size, -size)
            )
            if found[1:] != printed[1:] or not close:
                wrong.append(f"{name}: {working} is not {value}")
    assert count > 2000
    assert wrong == []


def test_the_calculator_minds_units():
    assert evaluated("4.85 cm × 0.05 m/s per cm") == (pytest.approx(0.2425), (1, -1, 0), 0)
    assert evaluated("((2 m/s)²)/(0.5 m)") == (8, (1, -2, 0), 0)


def test_a_value_from_the_drawing_has_three_figures():
    assert [read_number(x) for x in (0.24, 4.0432, 120.0, 9.996, 12345, -0.5)] == [
        "0.240",
        "4.04",
        "120",
        "10.0",
        "12300",
        "−0.500",
    ]
    assert plain(resolve(scaled(0.2425, "m/s", "v"), scales={"v": 0.005})) == "4.85 cm × 0.05 m/s per cm"
    assert plain(resolve(q(50.8, drawn=True), inches=True)) == "2.00 in"


def test_a_quotient_is_set_as_a_fraction():
    items = set_line(0j, f"= {over('$v_{CB}$', '0.12 m')} × 2", 2.5, 0)
    top, bottom = (extent(item) for item in items if isinstance(item, Text) and item.at.imag)
    (rule,) = (extent(item) for item in items if isinstance(item, Shape))
    assert top.imag.max() < rule[0].imag < bottom.imag.min()
    assert rule[0].real < bottom.real.min() < bottom.real.max() < rule[1].real
