"""`template`: a workbook to fill in."""

import os
import shlex

from routeshop._commands.console import say
from routeshop._formats.template import TEMPLATE, workbook_of
from routeshop._output.files import check_target, write_atomically
from routeshop_checker import InputError


def write_template(path: str) -> None:
    """A workbook that is there already may have been filled in."""
    if not path.lower().endswith(".xlsx"):
        raise InputError(f"{path}: the template is a workbook, so its name must end in .xlsx")
    check_target(path)
    if os.path.isfile(path) and os.path.getsize(path):
        raise InputError(f"{path}: this file exists, and may hold your work; delete it, or name another with -o")
    write_atomically(path, [workbook_of(TEMPLATE)])
    say(f"wrote {path}\nFill it in, then run: routeshop solve {shlex.quote(path)} -o plan.xlsx")
