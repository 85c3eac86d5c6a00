"""What `--stats` prints."""

from gridrace.commands.output import printable
from gridrace.engines.interface import Statistics


def print_statistics(title: str, statistics: Statistics) -> None:
    """Single figures as a list, and each list of records, such as the workers, as a table."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    console = Console(stderr=True, markup=False, highlight=False, emoji=False)
    console.print(printable(title), style="bold", soft_wrap=True)
    figures = Table(box=None, show_header=False)
    tables = [figures]
    for name, value in statistics.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            tables.append(Table(*map(_words, value[0]), box=box.SIMPLE_HEAD, show_edge=False))
            for record in value:
                tables[-1].add_row(*map(_text, record.values()))
        else:
            figures.add_row(_words(name), _text(value))
    console.print(*tables)


def _words(name: str) -> str:
    return name.replace("_", " ")


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{_words(name)} {_text(item)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    if isinstance(value, float):
        return f"{value:.3g}" if value < 1 else f"{value:,.2f}"
    return f"{value:,}" if type(value) is int else str(value)
