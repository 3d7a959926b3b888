"""The command line. Only opening the window loads Qt."""

import sys
from collections.abc import Sequence
from pathlib import Path

from planner_gui.cli.commands import COMMANDS
from planner_gui.cli.options import new_parser
from planner_gui.cli.outcome import Exit
from planner_gui.cli.reading import with_option
from planner_gui.cli.streams import forgiving_streams
from planner_gui.faults import logged
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers.method import Declined, NoSolution


def main(arguments: Sequence[str] | None = None) -> int:
    with forgiving_streams():
        return _run(sys.argv[1:] if arguments is None else arguments)


def _run(arguments: Sequence[str]) -> int:
    if len(arguments) <= 1 and not any(word in COMMANDS or word.startswith("-") for word in arguments):
        from planner_gui.window.app import open_window

        return open_window(Path(arguments[0]) if arguments else None)
    try:
        options = new_parser().parse_args(arguments)
        return int(COMMANDS[options.command](options))
    except BadFile as fault:
        return _fail(with_option(fault), Exit.BAD_INPUT)
    except Declined as fault:
        return _fail(fault, Exit.BAD_INPUT)
    except NoSolution as fault:
        return _fail(fault, Exit.NO_SCHEDULE)
    except KeyboardInterrupt:
        return _fail(_("Interrupted."), Exit.INTERRUPTED)
    except Exception as fault:
        return _fail(
            _("This is a fault in Shopfront, not in your plan:\n{}").format(logged(fault)),
            Exit.FAULT,
        )


def _fail(message: object, code: Exit) -> int:
    print(message, file=sys.stderr)
    return int(code)
