"""The files that one command reads, and what their ledgers add up to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from os.path import basename

from routeshop._formats.findings import Findings
from routeshop._formats.ledger import Ledger, TooManyFaultsError
from routeshop._formats.names import quoted
from routeshop._formats.options import ReadOptions
from routeshop._formats.source import Sheets, Source
from routeshop_checker import InputError


@dataclass
class Inputs:
    options: ReadOptions
    data: dict[str, bytes] = field(default_factory=dict)
    """The bytes of each file, which may be read a second time. Standard input gives them only once."""
    sources: list[tuple[str, Source]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def open(self, path: str) -> Source:
        try:
            if path not in self.data:
                self.data[path] = Source.open(path, self.options).data
        except InputError as error:
            self.faults += _labelled(path, [str(error)])
            self.refuse_faults()
        sheets = next((source.sheets for _, source in self.sources if source.data == self.data[path]), Sheets())
        self.sources.append((path, Source(self.data[path], self.options, name=basename(label(path)), sheets=sheets)))
        return self.sources[-1][1]

    @contextmanager
    def reading(self, source: Source) -> Iterator[None]:
        """A fault that ends the reading of a file is raised together with all that were found before it."""
        try:
            yield
        except TooManyFaultsError:
            self.refuse_faults()
        except InputError as error:
            source.ledger.record(error)
            self.refuse_faults()

    def refuse_faults(self) -> None:
        lines = [line for path, source in self.sources for line in _labelled(path, source.ledger.faults())]
        if lines := lines + self.faults:
            raise InputError("\n".join(dict.fromkeys(lines))) from None

    @property
    def has_faults(self) -> bool:
        return any(source.ledger.faults() for _, source in self.sources)

    def workbooks(self) -> dict[str, Source]:
        """Each by its path, as it was first opened."""
        first = {id(source.sheets): (path, source) for path, source in reversed(self.sources) if source.is_workbook}
        return dict(reversed(first.values()))

    def account_for_sheets(self, *, is_last: bool) -> None:
        """Once all tables are read. Unless this input `is_last`, --sheet may be meant for the next."""
        names = {name for source in self.workbooks().values() for name in source.sheets.rows or ()}
        if is_last and not self.has_faults and not self.options.schedule_follows:
            self.faults += [
                f"--ignore-sheet {name}: no workbook has such a sheet"
                for name in self.options.ignore_sheet
                if name not in names
            ]
        for source in self.workbooks().values():
            if unused := [name for name in source.sheets.rows or () if name not in source.sheets.used]:
                source.ledger.ignored.append(f"the sheet{'s' * (len(unused) > 1)} {quoted(unused)}")
                source.ledger.unused += [f"the sheet {name!r} was not used" for name in unused]
            chosen = self.options.sheet
            if chosen is not None and chosen not in source.sheets.used and is_last and source.sheets.used:
                source.ledger.note(
                    f"no sheet {chosen!r} holds such a table, so {quoted(sorted(source.sheets.used))} was read"
                )

    def notes(self) -> list[str]:
        return [f"{label(path)}: {note}" for path, source in self.sources for note in source.ledger.notes]

    def account(self) -> list[str]:
        return [f"{label(path)}: {line}" for path, source in self.sources if (line := source.ledger.account())]

    def findings(self) -> Findings:
        def lines(pick: Callable[[Ledger], list[str]]) -> list[str]:
            found = (f"{label(path)}: {line}" for path, source in self.sources for line in pick(source.ledger))
            return list(dict.fromkeys(found))

        ledgers = [source.ledger for _, source in self.sources]
        return Findings(
            lines(lambda ledger: ledger.meanings),
            lines(lambda ledger: ledger.unused),
            lines(lambda ledger: ledger.warnings),
            {job: texts for ledger in ledgers for job, texts in ledger.job_texts.items()},
            {site: texts for ledger in ledgers for site, texts in ledger.site_texts.items()},
            next((ledger.machine_word for ledger in ledgers if ledger.machine_word), None),
            {crew: trade for ledger in ledgers for crew, trade in ledger.trades.items()},
            {name: kind for ledger in ledgers for name, kind in ledger.kinds.items()},
        )

    def unmatched(self, columns: list[str]) -> list[str]:
        """Those of the values of --column and --ignore-column that named no column."""
        return [given for given in columns if all(given not in source.ledger.matched for _, source in self.sources)]

    def refuse_unmatched(self, columns: list[str]) -> None:
        for given in self.unmatched(columns):
            if given in self.options.ignore_column:
                self.faults.append(f"--ignore-column {given}: no table has such a column")
            else:
                self.faults.append(f"--column {given}: no table that has this role has such a column")


def label(path: str) -> str:
    return "standard input" if path == "-" else path


def _labelled(path: str, messages: list[str]) -> list[str]:
    return [f"{label(path)}: {line}" for message in messages for line in message.split("\n")]
