"""`convert` and `generate`: the commands that write an instance."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NoReturn

from routeshop._commands import summary
from routeshop._commands.exits import Exit
from routeshop._commands.outcome import Outcome, conclude, deliver
from routeshop._commands.outputs import check_targets
from routeshop._commands.process import no_collection
from routeshop._formats.options import ReadOptions
from routeshop._formats.read import Loaded, load_instance
from routeshop._generate import generate
from routeshop._generate.networks import Span
from routeshop._judged import Background
from routeshop._output.documents import instance_fields, instance_json
from routeshop._output.kinds import INSTANCE_KINDS, kind_of
from routeshop_checker import InputError, Instance
from routeshop_checker._internal import Problem


def convert_file(source: str, options: ReadOptions, outputs: Sequence[str], as_json: bool) -> NoReturn:
    for output in outputs:
        kind_of(output, INSTANCE_KINDS)
    with no_collection():
        loaded = load_instance(source, options)
    check_targets(outputs, [source, *loaded.sources])
    _write(loaded.instance, source, outputs, as_json, loaded)


def generate_file(family: str, given: dict[str, Any], seed: int, outputs: Sequence[str], as_json: bool) -> NoReturn:
    for output in outputs:
        kind_of(output, INSTANCE_KINDS)
    check_targets(outputs)
    with no_collection():
        instance = generate(family, **given, seed=seed)
    _write(instance, family, outputs, as_json)


def span(flag: str, text: str | None) -> Span | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,18})(?:(?:-|\.\.)([0-9]{1,18}))?", text.strip())
    if not match or int(match[1]) > int(match[2] or match[1]):
        raise InputError(f"{flag}: {text!r} is neither a whole number nor a rising range such as 1-4")
    return int(match[1]), int(match[2] or match[1])


def _write(
    instance: Instance, label: str, outputs: Sequence[str], as_json: bool, read: Loaded | None = None
) -> NoReturn:
    wrote = [line for output in outputs for line in deliver(output, instance_json(instance))]
    word = (Background(read.findings) if read else Background()).word
    lines = [summary.heading(label, Problem(instance), word), *wrote] if wrote else []
    outcome = Outcome(Exit.DONE, instance_fields(instance), lines)
    if read is not None:
        account, cautions = [*read.account, *read.findings.meanings], Background(read.findings).cautions
        outcome = replace(outcome, account=account, notes=read.notes, cautions=cautions)
    conclude(outcome, *outputs, as_json=as_json)
