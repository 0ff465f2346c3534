"""A file's own fields, completed by the options, the tables that they name, and a workbook's other sheets."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from routeshop._formats.inputs import Inputs
from routeshop._formats.names import Names, near_miss
from routeshop._formats.recognise import instance_fields
from routeshop._formats.source import Source
from routeshop_checker import InputError, Instance
from routeshop_checker._internal import Problem, validated

if TYPE_CHECKING:
    from routeshop._formats.wishes.gathering import Gathering

Fields = dict[str, Any]


def all_fields(path: str, inputs: Inputs) -> tuple[Fields, "Gathering | None"]:
    """The fields without the constraints from tables, and the wishes that will become those."""
    options = inputs.options
    has_tables = (options.jobs, options.sites, options.crews) != (None,) * 3
    with inputs.reading(network := inputs.open(path)):
        fields = instance_fields(network)
        if (options.jobs is not None or options.jobs_per_vertex is not None) and "jobs" in fields:
            raise InputError("the file has jobs of its own, so --jobs and --jobs-per-vertex do not apply")
        if options.machines is not None and fields.setdefault("machines", options.machines) != options.machines:
            raise InputError("the file has machines of its own, so --machines does not apply")
        has_tables |= network.is_workbook
        needs_names = has_tables or (options.depot, options.jobs_per_vertex) != (None, None)
        vertices = _vertices(fields, options.depot) if needs_names else []
    if not has_tables:
        _set_depot(fields, vertices, inputs, [])
        _note_missing(fields, network)
        return fields, None

    from routeshop._formats.wishes.gathering import Gathering

    gathering = Gathering(inputs, fields, vertices)
    if has_sites := options.sites is not None or bool(network.ledger.unnamed):
        _add_sites(gathering, path)
    _add_crews(gathering, path)
    _set_depot(fields, vertices, inputs, [crew.home for crew in gathering.roster.crews.values()])
    _add_jobs(gathering, path)
    if not has_sites:
        _add_sites(gathering, path)
    gathering.refuse_suspects([*gathering.listings, *gathering.roster.listings])
    if gathering.roster.crews:
        fields.setdefault("machines", list(gathering.roster.trades))
    if not any(source.ledger.faults() for _, source in inputs.sources[1:]):  # a table may name them, once it is mended
        _note_missing(fields, network)
    if inputs.has_faults:
        return fields, None
    gathering.read()
    return fields, gathering


def _vertices(fields: Fields, depot: str | None) -> list[str]:
    """The depot and the machines get their validated spelling."""
    given = {"machines": 1} | ({} if depot is None else {"depot": depot})
    bare = {key: value for key, value in fields.items() if key not in ("constraints", "teams", "depots")}
    network = validated(Instance, given | bare | {"jobs": {}})
    fields["depot"] = network.depot
    if "machines" in fields:
        fields["machines"] = network.machines
    return list(network.vertices or Problem(network).vertices)


def _set_depot(fields: Fields, vertices: list[str], inputs: Inputs, homes: list[str | None]) -> None:
    """Where every crew has a home, one of those is the depot."""
    options, network = inputs.options, inputs.sources[0][1]
    with inputs.reading(network):
        if options.depot is not None:
            if (found := Names(vertices).find(options.depot)) is None:
                raise InputError(f"--depot: unknown vertex {options.depot!r}{near_miss(options.depot, vertices)}")
            fields["depot"] = vertices[found]
        elif homes and all(homes) and fields["depot"] not in homes and "jobs" not in fields:
            fields["depot"] = Counter(homes).most_common(1)[0][0]
    if network.ledger.read and "depot" in fields and vertices:
        network.ledger.read.append(f"{fields['depot']!r} as the depot")
    if options.jobs_per_vertex is not None:
        fields["jobs"] = {vertex: options.jobs_per_vertex for vertex in vertices if vertex != fields["depot"]}


def _note_missing(fields: Fields, network: Source) -> None:
    missing = {"machines": "--machines N", "jobs": "--jobs FILE or --jobs-per-vertex K"}
    if missing := {key: flags for key, flags in missing.items() if key not in fields}:
        way_out = "; routeshop template writes a workbook that has a sheet for each" * network.is_workbook
        network.ledger.record(
            f"there are no {' and no '.join(missing)}; give {', and '.join(missing.values())}{way_out}"
        )


def _sources(inputs: Inputs, asked: str | None, path: str) -> list[Source]:
    """The file that a flag names, or else each workbook that was given for another table."""
    if asked is not None:
        return [inputs.open(asked)]
    books = [
        source
        for each in dict.fromkeys([path, inputs.options.jobs])
        if each is not None
        for source in [inputs.open(each)]
    ]
    return list({id(source.sheets): source for source in books if source.is_workbook}.values())


def _add_crews(gathering: "Gathering", path: str) -> None:
    from routeshop._formats.tables.crews import read_crews

    inputs, roster, count = gathering.inputs, gathering.roster, gathering.inputs.options.machines
    for source in _sources(inputs, inputs.options.crews, path):
        with inputs.reading(source):
            read_crews(source, gathering.vertices, roster, is_asked=inputs.options.crews is not None)
            if roster.crews and count not in (None, len(roster.crews), len(roster.trades)):
                raise InputError(f"the table has {len(roster.crews)} crews, not {count}; leave out --machines")
    if roster.crews and count is not None and "jobs" not in gathering.fields:
        del gathering.fields["machines"]


def _add_jobs(gathering: "Gathering", path: str) -> None:
    from routeshop._formats.tables.jobs import read_jobs

    inputs, fields, is_asked = gathering.inputs, gathering.fields, gathering.inputs.options.jobs is not None
    for source in _sources(inputs, inputs.options.jobs, path) if "jobs" not in fields else ():
        with inputs.reading(source):
            if found := read_jobs(
                source, gathering.vertices, fields.get("machines"), gathering.roster, is_asked=is_asked
            ):
                fields |= found[0]
                table = found[1].columns.table  # if it gave the coordinates too, its wishes are those of the jobs
                others = [(each, each.columns.table) for each in gathering.listings]
                gathering.listings[:] = [
                    found[1],
                    *(
                        each
                        for each, other in others
                        if (other.source.data, other.sheet) != (table.source.data, table.sheet)
                    ),
                ]


def _add_sites(gathering: "Gathering", path: str) -> None:
    """The sites lend their names to a matrix that has none, if they are as many."""
    from routeshop._formats.tables.sites import names_for, on_network, read_sites

    inputs, fields, vertices = gathering.inputs, gathering.fields, gathering.vertices
    network = inputs.sources[0][1].ledger
    for source in _sources(inputs, inputs.options.sites, path):
        with inputs.reading(source):
            for points, listing in read_sites(source, vertices, is_asked=inputs.options.sites is not None):
                sites = list(dict.fromkeys(line.site for line in listing.lines if line.site))
                sites = list(points) if len(points) == len(vertices) else sites
                if (
                    network.unnamed
                    and len(sites) == len(vertices)
                    and set(sites) != set(vertices)
                    and (vertices[0].isdigit() or set(sites).isdisjoint(vertices))
                ):
                    is_placed = len(points) == len(network.points)
                    _rename(
                        fields,
                        vertices,
                        network.unnamed,
                        names_for(points, network.points) if is_placed and points else sites,
                    )
                    how = "by their coordinates" if is_placed and points else "in this order"
                    source.ledger.note(
                        f"the matrix has no names, so its rows and columns got those of the sites, {how}"
                    )
                    network.unnamed = []
                if points:
                    fields["coordinates"] = on_network(points, vertices, source)
                gathering.listings.append(listing)


def _rename(fields: Fields, vertices: list[str], positions: list[str], names: list[str]) -> None:
    new = dict(zip(positions, names, strict=True))
    fields["depot"], vertices[:] = new[fields["depot"]], names
    if "edges" in fields:
        fields["edges"] = [(new[tail], new[head], time) for tail, head, time in fields["edges"]]
    else:
        fields["vertices"] = names
