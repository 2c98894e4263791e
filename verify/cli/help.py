"""The layout of --help. A command's docstring has a sentence, any details, and "Examples:"."""

from inspect import cleandoc
from typing import Any

from typer.core import TyperArgument, TyperCommand


def help_texts(docstring: str | None) -> dict[str, Any]:
    """Return the texts that Typer shows: in the list of commands, above the options, and below."""
    text, heading, examples = cleandoc(docstring or "").partition("Examples:")
    return {
        "short_help": " ".join(text.partition("\n\n")[0].split()),
        "help": text,
        "epilog": f"\b\n{heading}{examples}" if examples else None,  # \b keeps the line ends
    }


class Command(TyperCommand):
    """A command whose help names each value by what it is, and not by its Python type."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(x.metavar) for x in self.params if isinstance(x, TyperArgument))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            parameter.metavar = parameter.metavar or str(parameter.name).upper()
            if record := parameter.get_help_record(ctx):
                if isinstance(parameter, TyperArgument):
                    sections["Arguments"].append((parameter.metavar, record[1]))
                else:
                    sections["Options"].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)
