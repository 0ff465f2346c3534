"""Recognises an instance's format by its content."""

from typing import Any

from routeshop._formats import documents, foreign
from routeshop._formats.source import Source
from routeshop_checker import InputError

_SHOP_OPTIONS = ("open_shop", "job_shop", "transpose")
_TRAVEL_OPTIONS = ("round_up", "rescale", "symmetrise", "directed")


def instance_fields(source: Source) -> dict[str, Any]:
    """What the file says. A bare network has no machines and no jobs."""
    if documents.is_json(source):
        _refuse_options(source, "a JSON file", *_SHOP_OPTIONS)
        return documents.instance_fields(source)

    from routeshop._formats import tsplib, tsptw

    if not source.is_workbook and tsplib.is_tsplib(source.text):
        _refuse_options(source, "a TSPLIB file", *_SHOP_OPTIONS)
        return tsplib.tsplib_fields(source)
    if not source.is_workbook and tsptw.is_tsptw(source.text):
        _refuse_options(source, "a TSP with time windows, which is read exactly", *_SHOP_OPTIONS, *_TRAVEL_OPTIONS)
        return tsptw.tsptw_fields(source)

    from routeshop._formats import openshop
    from routeshop._formats.tables.networks import network_reader

    if not source.is_workbook:
        foreign.refuse_text(source.text)
    shop = not source.is_workbook and openshop.is_open_shop(source.text)
    wants_network = source.options.jobs is not None or source.options.jobs_per_vertex is not None
    reader = network_reader(source) if wants_network or not shop else None
    if reader is None or (shop and isinstance(reader, InputError)):
        _refuse_options(source, "an open shop or job shop file, which has no travel times", *_TRAVEL_OPTIONS)
        if wants_network:
            raise InputError(
                "this was taken for an open shop file, which has jobs of its own, so --jobs and --jobs-per-vertex do "
                "not apply; if it is a network, give it a header such as from,to,time"
            )
        return openshop.open_shop_fields(source)
    if isinstance(reader, InputError):
        raise reader
    _refuse_options(source, "a network", *_SHOP_OPTIONS)
    return reader()


def _refuse_options(source: Source, kind: str, *names: str) -> None:
    for name in names:
        if getattr(source.options, name):
            raise InputError(f"--{name.replace('_', '-')} does not apply to {kind}")
