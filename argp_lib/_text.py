"""Names from a user's file must show as they are written, never as markup."""

from html import escape


def plain_html(text: object) -> str:
    # MathJax pairs dollar signs only within one element.
    return escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def plain_label(text: object) -> str:
    """For Matplotlib, which reads text between dollar signs as a formula."""
    return str(text).replace("$", r"\$")


def plain_cell(text: object) -> str:
    """For a CSV file, where a spreadsheet would run text that starts like a formula."""
    cell = str(text)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
