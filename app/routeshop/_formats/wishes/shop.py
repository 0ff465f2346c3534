"""The jobs and machines that wishes speak of, once the crews have taken over the times of their trades."""

from functools import cached_property
from typing import Any

from routeshop._formats.ledger import Ledger
from routeshop._formats.names import Names, near_miss, quoted
from routeshop._formats.tables.crews import Roster, find_group
from routeshop_checker import InputError, Instance
from routeshop_checker._internal import MAX_CONSTRAINTS, MAX_OPERATIONS, validated

Times = dict[str, int]


class Shop:
    """`fields` are those of the instance, and are changed in place."""

    def __init__(self, fields: dict[str, Any], vertices: list[str], roster: Roster) -> None:
        self.fields, self._vertices, self.roster = fields, vertices, roster
        self._needs: dict[str, set[str]] = {}
        self._groups: dict[str, list[str]] = {}

    @cached_property
    def _given(self) -> Instance:
        return validated(Instance, self.fields)

    @cached_property
    def machines(self) -> list[str]:
        given = self._given.machines
        return [f"M{number + 1}" for number in range(given)] if isinstance(given, int) else given

    @cached_property
    def teams(self) -> dict[str, list[str]]:
        return self._given.teams or {}

    @cached_property
    def sites(self) -> dict[str, list[str]]:
        """The jobs at each site."""
        jobs, sites = self._given.jobs, dict[str, list[str]]()
        if isinstance(jobs, dict):
            if sum(jobs.values()) > MAX_CONSTRAINTS:
                raise InputError(f"wishes are kept for at most {MAX_CONSTRAINTS:,} jobs")
            return {site: [f"{site}#{number + 1}" for number in range(count)] for site, count in jobs.items()}
        for job in jobs:
            sites.setdefault(job.vertex, []).append(job.name)
        return sites

    @cached_property
    def times(self) -> dict[str, Times]:
        """For each job, the machines that have a time for it."""
        jobs, ones = self._given.jobs, [1] * len(self.machines)
        listed = {} if isinstance(jobs, dict) else {job.name: job.times for job in jobs}
        return {
            job: {
                name: time
                for name, time in zip(self.machines, listed.get(job) or ones, strict=True)
                if time is not None
            }
            for some in self.sites.values()
            for job in some
        }

    @cached_property
    def job_names(self) -> Names:
        return Names(list(self.times))

    @cached_property
    def vertices(self) -> Names:
        return Names(self._vertices)

    def move_depot(self, depot: str) -> None:
        """Crews that have a home keep it."""
        homes = {name: crew.home for name, crew in self.roster.crews.items() if crew.home not in (None, depot)}
        self.fields.pop("depots", None)
        self.fields |= {"depot": depot} | ({"depots": homes} if homes else {})

    def members(self, label: str) -> list[str]:
        """The machines that a trade, a team or a machine's name stands for."""
        if label not in self._groups:
            self._groups[label] = self.roster.members(label) or find_group(
                label, {name: [name] for name in self.machines} | self.teams
            )
        return self._groups[label]

    def team_of(self, machine: str) -> str:
        return next((team for team, members in self.teams.items() if machine in members), machine)

    def doer(self, job: str, label: str) -> str | None:
        """The name that a constraint gives to this trade's part of a job. None if the job has no such part."""
        doers = [each for each in self.members(label) if each in self.times[job]]
        trade = self.roster.trade(label)
        needs = self._needs.get(job, set())
        if not doers or (trade and needs and trade not in needs and needs.isdisjoint(doers)):
            return None  # a crew of two trades is there for the other one
        return self.team_of(doers[0]) if len(self.members(label)) > 1 else doers[0]

    def staff(self, ledger: Ledger) -> None:
        """Each crew gets the times of its trades. Crews that can stand in for each other are a team."""
        roster, labels = self.roster, self.machines
        if not any(map(roster.has, labels)) and isinstance(self._given.machines, int):
            labels = next((list(each) for each in (roster.trades, roster.crews) if len(each) == len(labels)), labels)
        if strangers := [label for label in labels if not roster.has(label)]:
            hint = near_miss(strangers[0], [*roster.trades, *roster.crews])
            hint = hint or "; add such crews, or head each column of times with its trade"
            raise InputError(f"the jobs need {quoted(strangers)}, but no crew has that trade or name{hint}")
        crews, jobs = list(roster.crews), self._given.jobs
        if isinstance(jobs, list) and len(jobs) * len(crews) > MAX_OPERATIONS:
            raise InputError(f"there are more times than the limit of {MAX_OPERATIONS} operations")
        teams = self._given.teams or _teams(roster, labels)
        if isinstance(jobs, list):
            self.fields["jobs"] = [
                {"name": job.name, "vertex": job.vertex, "times": list(map(times.get, crews))}
                for job in jobs
                for times in [
                    self._crews_times(
                        job.name, dict(zip(labels, job.times or [1] * len(labels), strict=True)), teams, ledger
                    )
                ]
            ]
        if idle := [crew for crew in crews if not any(crew in roster.members(label) for label in labels)]:
            ledger.warn(f"no job needs the trade of {quoted(idle)}")
        homes = {
            name: crew.home for name, crew in roster.crews.items() if crew.home not in (None, self.fields["depot"])
        }
        self.fields |= {"machines": crews} | ({"teams": teams} if teams else {})
        self.fields |= {"depots": (self._given.depots or {}) | homes} if homes else {}
        ledger.meanings += [
            f"one of {quoted(some)} does each job of the trade {team!r}" for team, some in teams.items()
        ]
        ledger.meanings += [f"{name!r} starts from {home!r} and returns there" for name, home in homes.items()]
        ledger.trades |= {name: crew.trade for name, crew in roster.crews.items() if crew.trade != name}
        self.forget()

    def _crews_times(
        self, job: str, by_label: dict[str, int | None], teams: dict[str, list[str]], ledger: Ledger
    ) -> Times:
        needed = {label: time for label, time in by_label.items() if time is not None}
        self._needs[job] = {self.roster.trade(label) or self.roster.members(label)[0] for label in needed}
        for team, members in ({crew: [crew] for crew in self.roster.crews} | teams).items():
            rivals = [label for label in needed if self.roster.members(label)[0] in members]
            if len(rivals) > 1 and any(map(self.roster.trade, rivals)):
                ledger.fault(
                    f"the job {job!r} needs {quoted(rivals)}, and one crew may do both; give each crew one trade, "
                    "or make two jobs of it"
                )
            elif len(rivals) > 1:
                ledger.warn(f"where a job has times for several crews of the trade {team!r}, only one of them does it")
        return {crew: time for label, time in needed.items() for crew in self.roster.members(label)}

    def forget(self) -> None:
        """After a change to the fields."""
        for name in ("_given", "machines", "teams", "sites", "times", "job_names"):
            self.__dict__.pop(name, None)


def _teams(roster: Roster, labels: list[str]) -> dict[str, list[str]]:
    """A crew of two trades joins their teams into one."""
    teams: dict[str, list[str]] = {}
    named = {crew for label in labels if not roster.trade(label) for crew in roster.members(label)}
    needed = {trade: roster.members(label) for label in labels if (trade := roster.trade(label))}
    needed |= {trade: members for trade, members in roster.trades.items() if named.intersection(members)}
    for trade, members in needed.items():
        joined = {name: teams.pop(name) for name in list(teams) if set(teams[name]) & set(members)}
        crews = {*members, *(crew for some in joined.values() for crew in some)}
        teams[" / ".join([*joined, trade])] = [crew for crew in roster.crews if crew in crews]
    return {f"{name} (team)" if name in roster.crews else name: some for name, some in teams.items() if len(some) > 1}
