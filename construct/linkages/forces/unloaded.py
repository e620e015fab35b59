"""Members with no load of their own, which give the lines of action of the forces on them."""

from construct.base.markup import sym
from construct.geometry.plane import Ruled, cross, crossing
from construct.linkages.forces.case import Case
from construct.linkages.forces.pairs import Member, Pair, Seat


def _at(case: Case, pair: Pair) -> str:
    rubs = pair.form == "pin" and case.statics.seats[pair].at != case.statics.centre(pair)
    return f"touching the friction circle at {sym(pair.point)}" if rubs else f"through {sym(pair.point)}"


def _across(case: Case, slide: Pair) -> str:
    guide = "slot" if slide.first else "guide"
    leans = case.statics.seats[slide].way != slide.seat(case.statics.pose).way
    return f"at the friction angle to the {guide}'s normal" if leans else f"square to the {guide}"


def _two_force(case: Case, member: Member, first: Pair, second: Pair) -> None:
    statics = case.statics
    case.begin(member)
    body, line = case.body(member), None
    if not case.seats[first].through:
        words = "its two slides can pass on nothing but a couple"
    elif case.seats[second].through:
        line = case.touching(first, second)
        plain = all(statics.seats[pair].at == statics.centre(pair) for pair in (first, second))
        where = f"{_at(case, first)} and {_at(case, second)}"
        words = f"its forces act along {sym(first.point + second.point) if plain else f'one line, {where}'}"
    else:
        line = case.parallel(first, case.seats[second].way)
        words = f"its forces act along one line {_at(case, first)}, {_across(case, second)}"
    for pair in (first, second):
        if line:
            case.narrow(pair, line)
            body.line(line).reach(case.seats[pair].at)
        else:
            case.seats[pair] = Seat(case.seats[pair].at, through=False)
    statics.part.say(f"It is a two-force member: {words}.")


def _concurrent(case: Case, member: Member, lines: list[Pair], third: Pair) -> None:
    """Three forces meet in a point. A couple counts as a force that is infinitely far off."""
    statics = case.statics
    case.begin(member)
    body, ruled = case.body(member), [case.line(pair) for pair in lines if case.seats[pair].is_line]
    symbol, seat = case.symbol(third, member), case.seats[third]
    if len(ruled) == 2 and abs(cross(ruled[0].way, ruled[1].way)) > 1e-9:
        near = body.meeting(*ruled) is not None
        point = body.meet(*ruled) if near else None
        at = crossing(*ruled) if point is None else complex(point)
        line = case.touching(third, at) if seat.through else Ruled(at, seat.way)
        where = "off the paper" if point is None else f"at {point.symbol}"
        words = f"meet {where}, so {symbol} passes there too"
        body.line(line).reach(at if near else line.through)
    elif ruled and seat.through:
        line, words = case.parallel(third, ruled[0].way), f"leave {symbol} to act parallel to them"
    else:
        case.seats[third] = Seat(seat.at, through=False)
        statics.part.say(f"Only a couple can pass at {sym(third.point)}.")
        return
    case.narrow(third, line)
    body.line(line).reach(case.seats[third].at)
    first, second = (case.symbol(pair, member) for pair in lines)
    statics.part.say(f"{first} and {second} {words}.")


def find_lines(case: Case, member: Member) -> bool:
    """Whether a member that nothing has reached yet gives a new line of action."""
    pairs = sorted(case.unknown(member), key=lambda pair: not case.seats[pair].through)
    open_pairs = [pair for pair in pairs if case.seats[pair].unknowns == 2]
    if len(pairs) == len(open_pairs) == 2:
        _two_force(case, member, *pairs)
    elif (len(pairs), len(open_pairs)) == (3, 1):
        _concurrent(case, member, [pair for pair in pairs if pair not in open_pairs], open_pairs[0])
    else:
        return False
    return True
