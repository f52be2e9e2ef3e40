"""The grid that `table` and `sweep` both print."""

from explorer.cli import output
from explorer.cli.terminal import Tone
from explorer.report.tables import Sheet
from explorer.workflows.table import Place

_AGAINST = {"below": Tone.NO, "equal": Tone.PLAIN, "above": Tone.YES}


def print_grid(sheet: Sheet) -> None:
    screen = output.screen()
    for verdict in sheet.verdict():
        behind = sheet.against and sheet.against.places("below")
        output.echo(verdict, Tone.OPEN if behind else Tone.YES)
    output.print_lines(
        sheet.blocks(screen.width, lambda text, place: screen.paint(text, _tone(sheet, place)))
    )
    output.echo("\n".join(sheet.legend()))


def _tone(sheet: Sheet, place: Place | None) -> Tone:
    if place is None:
        return Tone.HEADING
    if sheet.against:
        return _AGAINST.get(sheet.against.verdicts.get(place, ""), Tone.FAINT)
    entry = sheet.entries[place]
    if not (entry.constructed or entry.by_rule):
        return Tone.FAINT
    return Tone.SETTLED if entry.lower == entry.upper else Tone.PLAIN
