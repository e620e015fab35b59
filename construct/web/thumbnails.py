"""Small pictures of the kinds and the examples."""

from functools import cache

from msgspec.structs import replace

from construct.api import drawing
from construct.base.errors import unknown
from construct.base.shipped import shipped
from construct.export.svg import to_svg
from construct.kinds import KINDS
from construct.problems import fields as f
from construct.sheet.figures import cropped, for_screen
from construct.sheet.primitives import Item, Layer, Shape, Text
from construct.statements.statement import Statement, template

# The views that show a problem best.
TELLING = ("cam", "mesh", "loads", "space", "end", "primary-cranks", "polar")


@cache
def thumbnail(group: str, name: str) -> str:
    """A kind's or an example's main view, without its lettering."""
    known = shipped("examples") if group == "example" else KINDS if group == "kind" else {}
    if name not in known:
        raise unknown("picture", name, known)
    text = shipped("examples")[name].read_text("utf-8") if group == "example" else template(KINDS[name])
    statement = Statement.from_text(text)
    views = {view.name: view for view in statement.construct().views() if view.marks}
    view = next((views[name] for name in TELLING if name in views), next(iter(views.values())))
    page = for_screen(view, drawing.setup_for(statement, f.read_table({}, drawing.OPTIONS, "mm")), 95, 85)
    lines: list[Item] = [
        item
        for item in page.items
        if item.step
        and not isinstance(item, Text)
        and not (item.pen == "dimension" and (isinstance(item, Shape) or item.layer == Layer.THIN))
    ]
    return to_svg(replace(cropped(replace(page, items=lines)), description="", transparent=True))
