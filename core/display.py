"""Small HTML tables, which is how instances, results and verdicts show in a notebook."""

from collections.abc import Mapping

_MOST_ROWS = 20
_MOST_CHARACTERS = 400


def html_summary(title: str, fields: Mapping[str, object]) -> str:
    """A table of the fields that have a value. A list of objects becomes an inner table."""
    rows = "".join(
        f'<tr><th>{_escaped(key)}</th><td style="text-align:left">{_cell(value)}</td></tr>'
        for key, value in fields.items()
        if value is not None
    )
    return f"<table><caption><b>{_escaped(title)}</b></caption>{rows}</table>"


def _escaped(text: str) -> str:
    import html  # its table of entities would slow every start

    return html.escape(text)


def _cell(value: object) -> str:
    if not (isinstance(value, list) and value and all(isinstance(v, dict) for v in value)):
        text = str(value)
        return _escaped(text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + " …")
    shown = value[:_MOST_ROWS]
    keys = list(dict.fromkeys(key for row in shown for key in row))
    lines = ["".join(f"<th>{_escaped(str(key))}</th>" for key in keys)]
    lines += ["".join(f"<td>{_cell(row.get(key, ''))}</td>" for key in keys) for row in shown]
    if len(value) > len(shown):
        lines.append(f'<td colspan="{len(keys)}">and {len(value) - len(shown)} more</td>')
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
