"""How fair and how useful the checker is, on simulated drawings: python -m benchmarks.fairness"""

import random
from collections import Counter
from functools import partial

from construct import InputError
from construct.checking.answers.hands import Slipping
from construct.checking.answers.marker import Marker
from construct.problems.settings import SCALES
from construct.sheet.scales import statement as scale_words
from tests import generators, pencil, student

ASKED = {
    generators.four_bar: "v_C v_E omega_BC omega_CD rubbing_C a_C a_E alpha_BC alpha_CD time_ratio",
    generators.slider_crank: "v_P v_G omega_CP a_P a_G alpha_CP stroke time_ratio",
    generators.slotted_lever: "v_R omega_AP v_slide_B coriolis_B a_R alpha_AP stroke time_ratio",
    generators.cam: "v_max_1 a_max_1 v_max_3 radius_3 station_3 pressure_angle_max",
    generators.gear_pair: "path_of_contact contact_ratio pitch_line_velocity sliding_engagement",
}
TWINS = {"mm-for-m", "radial-left-out"}


def _answers(board, names):
    results, answers = board.results(), {}
    for result in (results[name] for name in names.split() if name in results):
        if isinstance(result.value, complex):
            answers[result.name] = [round(result.value.real, 1), round(result.value.imag, 1)]
        elif result.value is not None:
            answers[result.name] = student.typed(result.value, result.unit, turning=result.turning)
    return answers


def _count(tally, marker, slips, answers, clean):
    """`clean` holds the answers that the slips would give with no pencil error."""
    if slips and marker.mark(clean, diagnose=False).ok:
        return  # they move no answer beyond its band
    marking = marker.mark(answers)
    if not slips:
        tally.update(honest=1, passed=marking.ok)
        return
    named, possible = ({cause.name for cause in causes} for causes in (marking.causes, marking.possible))
    group = "two" if slips[1:] else "slipped"
    if not named and possible >= TWINS >= set(slips):  # they give one drawing, so both are to be said
        named = set(slips)
    tally.update(
        {group: 1, f"{group} named": named == set(slips), f"{group} misnamed": bool(named - set(slips))}
    )
    tally.update({f"{group} listed": set(slips) <= named | possible})
    tally.update({(group, *slips): 1, ("named", *slips): named == set(slips)})


def all_kinds(problems, drawings, seed=1):
    """The product's own constructions, rerun with a hand that errs at every move."""
    rng, tally = random.Random(seed), Counter()
    for generator, names in ASKED.items():
        for statement in generators.sound(generator, problems, seed):
            marker = Marker(statement, {})
            for slip in [None] * drawings + marker.reruns().candidates:
                try:
                    answers = _answers(marker.run(pencil.Wavering(rng, marker.drawn, slip)), names)
                    clean = slip and _answers(marker.run(Slipping([slip])), names)
                except (InputError, ValueError, ArithmeticError):
                    continue
                _count(tally, marker, slip[:1] if slip else (), answers, clean)
    return tally


def _set_problems(count, seed):
    for kind in student.SLIPS:
        for statement in generators.sound(partial(student.problem, kind=kind), count, seed):
            marker = Marker(statement, {}, ["polygons"])
            views = (view for view in marker.board.views() if view.measurable)
            scales = {v.name: scale_words(marker.drawn[v.name], v.scale.unit, inches=False) for v in views}
            yield statement.table, Marker(statement, SCALES.read(scales, "mm"), ["polygons"])


def _by_chance(rng, values):
    """One answer, some, or all, each 15 to 50% off. The rocker's ω follows from v_C or not."""
    names = rng.sample(list(values), rng.randint(1, len(values)))
    spoiled = rng.sample(names, rng.choice([1, rng.randint(1, len(names)), len(names)]))
    factors = {name: 1 + rng.choice([-1, 1]) * rng.uniform(0.15, 0.5) for name in spoiled}
    if "v_C" in factors and rng.random() < 0.5:
        factors["omega_CD"] = factors["v_C"]
    return {name: values[name] * factors.get(name, 1) for name in names}


def independent(problems, drawings, seed=1):
    """Six answers each to three kinds of linkage, by a student written apart from the product."""
    rng, tally = random.Random(seed), Counter()
    for table, marker in _set_problems(problems, seed):
        own = student.SLIPS[table["kind"]]
        pair = (
            rng.choice(student.DATA_SLIPS),
            rng.choice([s for s in own[2:] if s not in ("arithmetic", "mm-for-m")]),
        )
        for slips in [()] * drawings + [(slip,) for slip in own] + [pair]:
            factor = rng.choice([rng.uniform(0.3, 0.7), rng.uniform(1.4, 3)])
            try:
                drawn, *exact = (
                    student.Student(rng, marker.drawn, made, waver=waver, miscalculation=factor).values(table)
                    for made, waver in ((slips, 1), (slips, 0), *(((slip,), 0) for slip in slips))
                )
            except ValueError:  # the pencilled arcs do not meet
                continue
            if not any(marker.mark(student.answers(each), diagnose=False).ok for each in exact[1:]):
                _count(tally, marker, slips, student.answers(drawn), student.answers(exact[0]))
            if not slips and not (marking := marker.mark(student.answers(_by_chance(rng, drawn)))).ok:
                tally.update(chance=1, blamed=bool(marking.causes))
    return tally


SHARES = {
    "honest drawings passed": ("passed", "honest"),
    "chance errors given a named cause": ("blamed", "chance"),
    "slips named": ("slipped named", "slipped"),
    "slips named or listed as possible": ("slipped listed", "slipped"),
    "slips given another's name": ("slipped misnamed", "slipped"),
    "two slips at once, both named": ("two named", "two"),
}


def _report(name, tally):
    print(name, flush=True)
    for words, (some, every) in SHARES.items():
        if tally[every]:
            print(f"  {words}: {tally[some]} of {tally[every]} ({tally[some] / tally[every]:.1%})")


if __name__ == "__main__":
    _report("five kinds", all_kinds(20, 10))
    _report("independent student", tally := independent(100, 10))
    if tally["passed"] < 0.99 * tally["honest"] or tally["slipped named"] < 0.94 * tally["slipped"]:
        raise SystemExit("That is short of the README's 99% passed and 94% named.")
