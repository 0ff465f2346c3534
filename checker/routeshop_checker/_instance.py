"""An instance as users write it, and what makes one valid."""

from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Discriminator, Field, GetPydanticSchema, Tag, model_validator
from pydantic_core import core_schema

from routeshop_checker import _limits as limits

# A length constraint makes pydantic encode the string, which refuses a lone surrogate that no file could hold.
_TEXT = core_schema.str_schema(strict=True, min_length=0)
_NAME = core_schema.union_schema(
    [
        _TEXT,
        core_schema.no_info_after_validator_function(str, core_schema.int_schema(strict=True)),
    ],
    mode="left_to_right",
    custom_error_type="name_type",
    custom_error_message="a name must be a string or an integer, in valid Unicode",
    serialization=core_schema.simple_ser_schema("str"),
)
Text = Annotated[str, GetPydanticSchema(lambda *_: _TEXT)]
Name = Annotated[str, GetPydanticSchema(lambda *_: _NAME)]
Time = Annotated[int, Field(strict=True, ge=0, le=limits.MAX_TIME)]


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict) and not data.keys() <= (known := cls.__pydantic_fields__).keys():
            key = next(key for key in data if key not in known)
            nearest = get_close_matches(str(key)[:100].lower(), list(known), n=1, cutoff=0)[0]
            raise ValueError(f"unknown key {key!r}; did you mean {nearest!r}?")
        return data


class Job(_Closed):
    """A job with a time per machine: all 1 if left out, and None where a machine skips it."""

    name: Name
    vertex: Name
    times: list[Time | None] | None = None


def _form(value: object) -> str:
    return "list" if isinstance(value, list | tuple) else "count"


class Instance(_Closed):
    """A network with a depot, machines, and jobs in its vertices."""

    format: Literal["routeshop-instance/1"] = "routeshop-instance/1"
    name: Text | None = None
    depot: Name
    edges: Annotated[list[tuple[Name, Name, Time]], Field(max_length=limits.MAX_EDGES)] | None = None
    vertices: Annotated[list[Name], Field(max_length=limits.MAX_VERTICES)] | None = None
    travel_times: Annotated[list[list[Time]], Field(max_length=limits.MAX_MATRIX_VERTICES)] | None = None
    machines: Annotated[
        Annotated[int, Field(strict=True, ge=1, le=limits.MAX_MACHINES), Tag("count")]
        | Annotated[list[Name], Field(min_length=1, max_length=limits.MAX_MACHINES), Tag("list")],
        Discriminator(_form),
    ]
    jobs: Annotated[Annotated[dict[Name, Time], Tag("count")] | Annotated[list[Job], Tag("list")], Discriminator(_form)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not isinstance(self.machines, int):
            _distinct("machines", self.machines)
        as_edges = self.vertices is None and self.travel_times is None
        reachable, known, longest = _graph(self) if as_edges else _matrix(self)
        if len(known) > limits.MAX_VERTICES:
            raise ValueError(f"edges: {len(known)} vertices, and the limit is {limits.MAX_VERTICES}")
        if 2 * len(known) * longest + _work(self, known, reachable) > limits.MAX_HORIZON:
            raise ValueError(
                "the times are too large: twice the vertices times the longest travel time, plus all "
                f"processing times, may be at most {limits.MAX_HORIZON}"
            )
        return self


def _distinct(place: str, names: list[str]) -> None:
    if len(set(names)) < len(names):
        raise ValueError(f"{place}: the name {Counter(names).most_common(1)[0][0]!r} is used twice")


def _matrix(instance: Instance) -> tuple[set[str], set[str], int]:
    names, rows = instance.vertices, instance.travel_times
    if instance.edges is not None or names is None or rows is None:
        raise ValueError("the network is either 'edges', or 'vertices' together with 'travel_times'")
    _distinct("vertices", names)
    if len(rows) != len(names):
        raise ValueError(f"travel_times: {len(rows)} rows for {len(names)} vertices")
    for index, row in enumerate(rows):
        if len(row) != len(names):
            raise ValueError(f"travel_times[{index}]: {len(row)} entries for {len(names)} vertices")
    for index, (row, column) in enumerate(zip(rows, zip(*rows, strict=True), strict=True)):
        if row[index]:
            raise ValueError(f"travel_times[{index}][{index}]: the time from a vertex to itself must be 0")
        if tuple(row) != column:
            other = next(other for other in range(len(row)) if row[other] != column[other])
            raise ValueError(
                f"travel_times[{index}][{other}]: the matrix is asymmetric: {row[other]} from {names[index]!r} to "
                f"{names[other]!r}, but {column[other]} back"
            )
    if instance.depot not in names:
        raise ValueError(f"depot: unknown vertex {instance.depot!r}")
    return set(names), set(names), max(map(max, rows))


def _graph(instance: Instance) -> tuple[set[str], set[str], int]:
    neighbours: dict[str, list[str]] = {instance.depot: []}
    for tail, head, _ in instance.edges or ():
        neighbours.setdefault(tail, []).append(head)
        neighbours.setdefault(head, []).append(tail)
    reached, frontier = {instance.depot}, {instance.depot}
    while frontier:
        frontier = {other for vertex in frontier for other in neighbours[vertex]} - reached
        reached |= frontier
    return reached, set(neighbours), max((time for _, _, time in instance.edges or ()), default=0)


def _work(instance: Instance, known: set[str], reachable: set[str]) -> int:
    """Check the jobs, and add up their processing times."""
    machines = instance.machines if isinstance(instance.machines, int) else len(instance.machines)
    jobs = instance.jobs
    sites: Iterable[tuple[object, str, int]] = (
        ((vertex, vertex, count) for vertex, count in jobs.items())
        if isinstance(jobs, dict)
        else ((index, job.vertex, 1) for index, job in enumerate(jobs))
    )
    for key, vertex, count in sites:
        if vertex not in known:
            raise ValueError(f"jobs[{key!r}]: unknown vertex {vertex!r}")
        if count and vertex not in reachable:
            raise ValueError(f"jobs[{key!r}]: vertex {vertex!r} is unreachable from the depot {instance.depot!r}")
    if isinstance(jobs, dict):
        return sum(jobs.values())
    _distinct("jobs", [job.name for job in jobs])
    for index, job in enumerate(jobs):
        if job.times is not None and len(job.times) != machines:
            raise ValueError(f"jobs[{index}].times: {len(job.times)} times for {machines} machines")
    return sum(machines if job.times is None else sum(filter(None, job.times)) for job in jobs)
