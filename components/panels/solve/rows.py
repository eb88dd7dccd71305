"""The givens of a problem, as typeset rows that can be edited.

Each row knows its span in the problem's text, where assets/panels/givens.mjs makes the edit.
"""

from html import escape

from dsp import FilterError
from dsp.problems.sheets.parts import Exercise, read_exercise
from dsp.problems.sheets.showing import show_facts
from dsp.problems.worksheets import unread_by_part

from ...lessons.prose import wrapping_line

ONLY_FORMULAS = "Only these formulas were read. Words just order the questions."


def _row(span: tuple[int, int], text: str, face: str, name: str = "given") -> str:
    """Return a row that shows `face`, and turns into a box with `text` when it is pressed."""
    return (
        f'<li class="{name}" data-start="{span[0]}" data-end="{span[1]}">'
        f'<button type="button" class="face" data-command="edit-given" title="Edit">{face}</button>'
        f'<input type="text" value="{escape(text)}" aria-label="This given" autocapitalize="off" '
        'spellcheck="false">'
        '<button type="button" class="square" data-command="drop-given" '
        f'aria-label="Remove {escape(text)}">×</button></li>'
    )


def _rows(exercise: Exercise) -> list[str]:
    """Return the rows of each part: its givens, then the text that was not read, then what went unused."""
    rows = []
    unread = unread_by_part(exercise)
    for part in exercise.parts:
        part_rows = []
        for row in part.rows:
            text, latex = show_facts(row.facts, part.givens.index)
            part_rows.append(_row(row.span, text, wrapping_line(latex)))
        for piece in part.unread:
            reason = f'<span class="aside">Not read. {escape(piece.reason)}</span>'
            face = f"<code>{escape(piece.text)}</code>{reason}"
            part_rows.append(_row(piece.span, piece.text, face, "given unread"))
        # This list starts with the part's unread pieces, which have their rows already.
        for unused in unread[part.label][len(part.unread) :]:
            part_rows.append(f'<li class="aside unused">{escape(unused.text)}: {escape(unused.reason)}</li>')
        if part_rows and part.label:
            rows.append(f'<li class="part">({escape(part.label)})</li>')
        rows += part_rows
    return rows


def givens_markup(text: str) -> str:
    """Return the list of rows for a problem's text, or the reason that it cannot be read.

    The last row is blank, and hidden until it is wanted. It adds a given that all parts share.
    """
    try:
        exercise = read_exercise(text)
        rows = _rows(exercise)
    except FilterError as error:
        return f'<p class="aside">{escape(str(error))}</p>'
    end = max((row.span[1] for row in exercise.parts[0].rows), default=0)
    blank = _row((end, end), "", "", "given new")
    listed = f'<ul class="givens" data-text="{escape(exercise.text)}">{"".join(rows)}{blank}</ul>'
    return listed + (f'<p class="aside">{ONLY_FORMULAS}</p>' if rows else "")
