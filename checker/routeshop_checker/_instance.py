"""An instance as users write it, and what makes one valid."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Discriminator, Field, StrictBool, Tag, model_validator

from routeshop_checker import _limits as limits
from routeshop_checker._constraints import Constraint
from routeshop_checker._day import has_day, lay_out
from routeshop_checker._fields import (
    ByName,
    Closed,
    MachineCount,
    Many,
    Name,
    Text,
    Time,
    is_left_out,
    items_of,
    plain_rows,
    refuse_repeats,
    refuse_sets,
    refuse_twin_keys,
)
from routeshop_checker._reach import Reach, of_edges, of_matrix

_Matrix = Annotated[Many[Many[Time | None]], plain_rows(0, limits.MAX_TIME)]
_Latitude = Annotated[float, Field(ge=-90, le=90)]
_Longitude = Annotated[float, Field(ge=-180, le=180)]


class Job(Closed):
    """A job with a time per machine: all 1 if left out, and None where a machine skips it."""

    model_config = ConfigDict(revalidate_instances="always")

    name: Name
    vertex: Name
    times: Many[Time | None] | None = None

    @staticmethod
    def _refuse_unordered(data: dict[str, Any]) -> None:
        if isinstance(data.get("times"), set | frozenset):
            refuse_sets("times", [data["times"]])


def _form(value: object) -> str:
    return "list" if isinstance(value, list | tuple) else "count"


class Instance(Closed):
    """A network with a depot, machines, and jobs in its vertices. `format` is set to the oldest that can hold it."""

    format: Literal["routeshop-instance/1", "routeshop-instance/2", "routeshop-instance/3"] = "routeshop-instance/1"
    name: Text | None = None
    depot: Name
    directed: StrictBool = Field(default=False, exclude_if=lambda directed: not directed)
    edges: Annotated[Many[tuple[Name, Name, Time]], Field(max_length=limits.MAX_EDGES)] | None = None
    vertices: Annotated[Many[Name], Field(max_length=limits.MAX_VERTICES)] | None = None
    travel_times: Annotated[_Matrix, Field(max_length=limits.MAX_MATRIX_VERTICES)] | None = None
    machines: Annotated[
        Annotated[MachineCount, Tag("count")]
        | Annotated[Many[Name], Field(min_length=1, max_length=limits.MAX_MACHINES), Tag("list")],
        Discriminator(_form),
    ]
    jobs: Annotated[Annotated[ByName[Time], Tag("count")] | Annotated[Many[Job], Tag("list")], Discriminator(_form)]
    coordinates: ByName[tuple[_Latitude, _Longitude]] | None = Field(default=None, exclude_if=is_left_out)
    depots: ByName[Name] | None = Field(default=None, exclude_if=is_left_out)
    teams: ByName[Annotated[Many[Name], Field(min_length=1)]] | None = Field(default=None, exclude_if=is_left_out)
    constraints: Annotated[Many[Constraint], Field(max_length=limits.MAX_CONSTRAINTS)] | None = Field(
        default=None, exclude_if=is_left_out
    )

    @staticmethod
    def _refuse_unordered(data: dict[str, Any]) -> None:
        for key in ("vertices", "travel_times", "constraints"):
            refuse_sets(key, [data.get(key)])
        for key in ("edges", "travel_times", "coordinates"):
            refuse_sets(key, items_of(data.get(key)))
        for key in ("jobs", "coordinates", "depots", "teams"):
            refuse_twin_keys(key, data.get(key))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not isinstance(self.machines, int):
            refuse_repeats("machines", self.machines)
        if self.vertices is None and self.travel_times is None:
            reach = of_edges(self.depot, self.edges or [], self.directed)
        elif self.edges is None and self.vertices is not None and self.travel_times is not None:
            reach = of_matrix(self.depot, self.vertices, self.travel_times)
        else:
            raise ValueError("the network is either 'edges', or 'vertices' together with 'travel_times'")
        if len(reach.known) > limits.MAX_VERTICES:
            raise ValueError(f"edges: {len(reach.known)} vertices, and the limit is {limits.MAX_VERTICES}")
        for vertex in self.coordinates or ():
            if vertex not in reach.known:
                raise ValueError(f"coordinates[{vertex!r}]: unknown vertex {vertex!r}")
        _refuse_long_times(reach, _sites(self, reach), _work(self))
        is_new = self.directed or self.coordinates is not None or not reach.fits_version_1
        self.__dict__["format"] = "routeshop-instance/2" if is_new else "routeshop-instance/1"
        if has_day(self):
            _refuse_bad_day(self, reach)
            self.__dict__["format"] = "routeshop-instance/3"
        return self


def _refuse_long_times(reach: Reach, sites: int, work: int) -> None:
    """A round through all sites uses a two-way road at most twice, but a one-way road maybe once for each site."""
    uses = 2 if reach.two_way else max(2, sites + 1)
    if uses * len(reach.known) * reach.longest + work > limits.MAX_HORIZON:
        raise ValueError(
            f"the times are too large: {'twice' if uses == 2 else f'{uses} times'} the vertices times the longest "
            f"travel time, plus all processing times, may be at most {limits.MAX_HORIZON}"
        )


def _refuse_bad_day(instance: Instance, reach: Reach) -> None:
    """With orders and shifts a machine may have to wait for every other operation, and go home after each."""
    for machine, vertex in (instance.depots or {}).items():
        if vertex not in reach.known:
            raise ValueError(f"depots[{machine!r}]: unknown vertex {vertex!r}")
        if vertex not in reach.from_depot or vertex not in reach.to_depot:
            raise ValueError(
                f"depots[{machine!r}]: no way leads from the depot {instance.depot!r} to {vertex!r} and back"
            )
    day, jobs = lay_out(instance), instance.jobs
    operations = len(day.depots) * (sum(jobs.values()) if isinstance(jobs, dict) else len(jobs))
    trips = 2 * (operations + 1) * len(reach.known) * reach.longest
    if day.last_moment + day.all_waits + trips + _work(instance) * len(day.depots) > limits.MAX_HORIZON:
        raise ValueError(
            "the times are too large: the last time in a constraint, all lags and breaks, all processing times and a "
            f"longest round trip for each operation may add up to at most {limits.MAX_HORIZON}"
        )


def _sites(instance: Instance, reach: Reach) -> int:
    """Check that every job can be reached and left, and count the vertices with jobs."""
    jobs, depot, sites = instance.jobs, instance.depot, set()
    listed: Iterable[tuple[object, str, int]] = (
        ((vertex, vertex, count) for vertex, count in jobs.items())
        if isinstance(jobs, dict)
        else ((index, job.vertex, 1) for index, job in enumerate(jobs))
    )
    for key, vertex, count in listed:
        if vertex not in reach.known:
            raise ValueError(f"jobs[{key!r}]: unknown vertex {vertex!r}")
        if not count or vertex in sites:
            continue
        if vertex not in reach.from_depot:
            cause = ": no way leads there, only back" if vertex in reach.to_depot else ""
            raise ValueError(f"jobs[{key!r}]: vertex {vertex!r} is unreachable from the depot {depot!r}{cause}")
        if vertex not in reach.to_depot:
            raise ValueError(
                f"jobs[{key!r}]: vertex {vertex!r} cannot be left: no way leads from it back to the depot {depot!r}"
            )
        sites.add(vertex)
    return len(sites)


def _work(instance: Instance) -> int:
    """Check the jobs' names and times, and add up the times."""
    machines = instance.machines if isinstance(instance.machines, int) else len(instance.machines)
    jobs = instance.jobs
    if isinstance(jobs, dict):
        return sum(jobs.values())
    refuse_repeats("jobs", [job.name for job in jobs])
    for index, job in enumerate(jobs):
        if job.times is not None and len(job.times) != machines:
            raise ValueError(f"jobs[{index}].times: {len(job.times)} times for {machines} machines")
    return sum(machines if job.times is None else sum(filter(None, job.times)) for job in jobs)
