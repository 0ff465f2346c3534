"""All wishes of all tables, in the order in which they depend on each other."""

from dataclasses import dataclass, field, replace
from typing import Any

from routeshop._formats.clock import DEFAULT_UNIT, Clock
from routeshop._formats.inputs import Inputs
from routeshop._formats.names import near_miss, quoted
from routeshop._formats.spans import MENTION
from routeshop._formats.tables.crews import DEPOT_WORDS, Roster
from routeshop._formats.tables.listing import Listing
from routeshop._formats.tables.table import lists_of
from routeshop._formats.wishes import leftovers, statements
from routeshop._formats.wishes.calendar import NO_CLOCK, Calendar
from routeshop._formats.wishes.constraints import constraints_of
from routeshop._formats.wishes.model import Wishes
from routeshop._formats.wishes.orders import read_orders
from routeshop._formats.wishes.shifts import read_shifts
from routeshop._formats.wishes.shop import Shop
from routeshop._formats.wishes.visits import assign, read_visits


@dataclass
class Gathering:
    """`listings` are the tables of jobs and sites."""

    inputs: Inputs
    fields: dict[str, Any]
    vertices: list[str]
    roster: Roster = field(default_factory=Roster)
    listings: list[Listing] = field(default_factory=list)
    wishes: Wishes = field(default_factory=Wishes)

    def __post_init__(self) -> None:
        self.shop = Shop(self.fields, self.vertices, self.roster)

    def refuse_suspects(self, listings: list[Listing]) -> None:
        has_shifts = any("shift" in role for each in self.roster.listings for role in each.columns.wishes.values())
        for listing in listings:
            has_clock = has_shifts or self.inputs.options.start is not None
            leftovers.refuse_suspects(listing, of_crews=listing in self.roster.listings, has_clock=has_clock)
            columns = listing.columns
            if self.inputs.has_faults and not has_clock and columns.table.sheet is None:  # name this cause as well
                cells = (row(at).lower() for at in columns.wishes for row in listing.rows)
                if any(map(MENTION.search, cells)):
                    columns.doubt(NO_CLOCK)

    def read(self) -> None:
        inputs, shop, wishes, crews = self.inputs, self.shop, self.wishes, self.roster.listings
        if crews:
            with inputs.reading(source := crews[0].columns.table.source):
                shop.staff(source.ledger)
            inputs.refuse_faults()
        for listing in self.listings:
            with inputs.reading(listing.columns.table.source):
                assign(listing, shop)
                self._find_depot(listing)
        further, options = list[Listing](), inputs.options
        for path, book in inputs.workbooks().items():
            given = filter(None, (options.jobs, options.crews, options.sites))
            is_overruled = options.jobs_per_vertex is not None or any(inputs.data[each] != book.data for each in given)
            for table in lists_of(book, only_unused=True):
                with inputs.reading(source := inputs.open(path)):
                    further += filter(
                        None,
                        [statements.read_sheet(replace(table, source=source), shop, wishes, is_overruled=is_overruled)],
                    )
        self.refuse_suspects(further)
        for listing in [*self.listings, *further, *crews]:
            with inputs.reading(listing.columns.table.source):
                if listing in crews:
                    read_shifts(listing, wishes)
                else:
                    read_visits(listing, shop, wishes)
                read_orders(listing, shop, wishes)
                statements.read_asides(listing, shop, wishes)
                leftovers.account_for(listing, self._names_trade, of_crews=listing in crews)
                self._warn_of_sites(listing)
        self._warn_of_depot()
        network = inputs.sources[0][1].ledger
        network.read[:] = [
            f"{self.fields['depot']!r} as the depot" if line.endswith(" as the depot") else line
            for line in network.read
        ]

    def _names_trade(self, cell: str) -> bool:
        machines = self.fields["machines"]
        return self.roster.has(cell) or (isinstance(machines, list) and cell in machines)

    def _find_depot(self, listing: Listing) -> None:
        """A table of sites may mark one of them, as in a column `Type`."""
        columns = listing.columns
        for header in columns.unused() if listing.lines and listing.lines[0].jobs is None else ():
            marked = [line.site for line in listing.lines if line.row(header.at).casefold() == "depot"]
            if (
                len(marked) == 1
                and marked[0] in self.vertices
                and self.inputs.options.depot is None
                and header in columns.headers
            ):
                self.shop.move_depot(str(marked[0]))
                columns.roles[header.at] = "depot"
                columns.table.source.ledger.meanings.append(f"{columns.place(header)}: {marked[0]!r} is the depot")

    def _warn_of_sites(self, listing: Listing) -> None:
        ledger, columns = listing.columns.table.source.ledger, listing.columns
        wishful = [
            line.site
            for line in listing.lines
            if line.jobs is None and line.site and any(line.row(at) for at in columns.wishes)
        ]
        if strangers := [site for site in wishful if site not in self.shop.vertices]:
            names = self.shop.vertices.names
            for site in strangers:
                if (hint := near_miss(site, names)) and not any(repr(line.site) in hint for line in listing.lines):
                    ledger.fault(f"{columns.header.where}: unknown site {site!r}{hint}")
            ledger.warn(f"the sites {quoted(strangers, 5)} are not in the network, so their hours bound nothing")
        if self.fields["depot"] in wishful and not self.wishes.shifts and not self.roster.crews:
            ledger.warn(
                f"the hours of {self.fields['depot']!r} bound only jobs there; give the crews shifts to bound their day"
            )

    def _warn_of_depot(self) -> None:
        depot, network = self.fields["depot"], self.inputs.sources[0][1]
        likelier = [name for name in self.vertices if name.casefold() in DEPOT_WORDS]
        is_used = not self.roster.crews or any(crew.home is None for crew in self.roster.crews.values())
        if likelier and depot not in likelier and is_used and network.is_workbook and self.inputs.options.depot is None:
            network.ledger.warn(f"the depot is {depot!r}, not {likelier[0]!r}; --depot NAME names another")

    def finish(self, unit: str | None) -> Clock | None:
        """Adds the constraints to the fields, and gives the clock."""
        inputs, wishes = self.inputs, self.wishes
        ledger = next((hours.origin.ledger for hours in wishes.all_hours), inputs.sources[0][1].ledger)
        with inputs.reading(next(source for _, source in inputs.sources if source.ledger is ledger)):
            calendar = Calendar.of(wishes, inputs.options, unit or DEFAULT_UNIT, ledger)
            if not inputs.has_faults and (found := constraints_of(wishes, self.shop, calendar)):
                self.fields["constraints"] = [*self.fields.get("constraints", ()), *found]
        return calendar.clock
