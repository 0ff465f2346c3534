"""The headers by which each role is known, in lower case and without accents, spaces or punctuation."""

from collections.abc import Callable
from dataclasses import dataclass

from routeshop._formats.names import words
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.vocabulary import MOMENT_WORDS, is_other, is_total, machine_number, says_time, subject_of

Test = Callable[[Header], bool]


@dataclass(frozen=True)
class Role:
    """Tests for a header, the best first. A `vague` one decides only for want of a clear one, and with a note."""

    name: str
    clear: tuple[Test, ...]
    vague: tuple[Test, ...] = ()


def _is(keys: str, but: str = "") -> Test:
    """`but` is a word that only looks like two: `OID` is a row's number, while `O_ID` is an origin."""
    known = words(keys)
    return lambda header: header.key in known and header.words != (but,)


def _joined(firsts: str, seconds: str) -> str:
    return " ".join(first + second for first in firsts.split() for second in seconds.split())


def _is_way_back(header: Header) -> bool:
    backward = words("reverse rev back backward return").intersection(header.words)
    return bool(backward) and (says_time(header) or "cost" in header.words)


def _is_distance(header: Header) -> bool:
    lengths = words("distance dist length km kilometers kilometres miles meters metres")
    return bool(lengths.intersection([*header.words, *header.bracket]))


def _is_travel_time(header: Header) -> bool:
    excluded = MOMENT_WORDS.intersection(header.words) or "service" in header.words or _is_way_back(header)
    return says_time(header) and not excluded


def _is_job_time(header: Header) -> bool:
    general = "service processing process work working job task visit on site onsite est estimated planned of total"
    general += " required reqd needed allowed expected"
    plain = machine_number(header) is None and not is_other(header)
    return says_time(header) and set(subject_of(header)) <= words(general) and (plain or is_total(header))


_NAMES, _IDS = "name label site location place stop station", "id oid vid idx index node nodeid vertex siteid key"
_FROM_WORDS, _TO_WORDS = "from source origin orig src start input o", "to target destination dest dst end d"
FROM = Role(
    "from",
    (
        _is("from source origin src von fromvertex fromnode fromsite fromlocation fromid origine origen infid"),
        _is(_joined(_FROM_WORDS, _NAMES)),
        _is(_joined(_FROM_WORDS, "id"), but="oid"),
        _is(_joined(_FROM_WORDS, _IDS), but="oid"),
    ),
    (_is("start tail u i a vertex1 node1 site1 vertexa nodea sitea de van"),),
)
TO = Role(
    "to",
    (
        _is(
            "to target destination dest dst nach tovertex tonode tosite tolocation toid ziel destino nearfid destinatio"
        ),
        _is(_joined(_TO_WORDS, _NAMES)),
        _is(_joined(_TO_WORDS, "id")),
        _is(_joined(_TO_WORDS, _IDS)),
    ),
    (_is("end head v j b vertex2 node2 site2 vertexb nodeb siteb vers naar"),),
)
_is_plain_time = _is(
    "time traveltime traveltimes travel duration minutes min mins timemin timeminutes traveltimemin "
    "traveltimeminutes travelminutes drivetime drivingtime hours seconds zeit fahrzeit reisezeit dauer minuten "
    "temps duree tiempo tijd totalminu totaltrav"
)
TRAVEL_TIME = Role(
    "time",
    (
        lambda header: _is_plain_time(header) and not _is_distance(header),
        _is_travel_time,
    ),
    (
        _is("drive driving"),
        _is("weight cost w totalcost aggcost impedance"),
        _is("networkcost value"),
        _is("distance dist length km"),
        _is_distance,
    ),
)
says_two_way = _is("twoway istwoway bothways bidirectional undirected")
WAY_BACK = Role("back", (_is_way_back,))
ONE_WAY = Role("oneway", (_is("oneway isoneway directed einbahn einbahnstrasse"), says_two_way))

JOB = Role(
    "job",
    (_is("job"), _is("jobname jobid task taskname taskid order auftrag tache")),
    (_is("name"), _is("id"), _is("equipment asset plant device workorder activity"), _is("item work object")),
)
VERTEX = Role(
    "vertex",
    (
        _is("vertex"),
        _is("site location node place station vertexname sitename nodeid siteid vertexid locationname"),
        _is("ort standort lieu"),
    ),
)
COUNT = Role(
    "count",
    (_is("count jobs jobcount numberofjobs numjobs njobs quantity qty tasks anzahl nombre"),),
    (_is("demand"), _is("n number amount")),
)
JOB_TIME = Role(
    "time",
    (
        _is("time times duration processingtime howlong visitlength joblength dauer duree"),
        lambda header: _is_job_time(header) and not is_total(header),
    ),
    (_is_job_time,),
)
_is_kind_of_crew = _is(_joined("crew team trade skill", "type kind needed required") + " requiredtrade requiredskill")
MACHINE = Role(
    "machine",
    (
        _is("machine"),
        _is("machinename machineid crew crewname team trade maschine equipe gewerk metier"),
        _is_kind_of_crew,
    ),
    (
        _is("inspector resource worker technician engineer skill craft discipline"),
        _is("assignedto assignee who role contractor resourcenames"),
    ),
)
START = Role("start", (_is("start starttime starts begin begintime beginn debut"),), (_is("from"), _is("time")))
END = Role(
    "end", (_is("end endtime ends finish finishtime stop completion completiontime ende fin"),), (_is("to until"),)
)
DAY = Role("day", (_is("date day datum"),))
LATITUDE = Role("lat", (_is("lat latitude breite breitengrad latitud"),), (_is("y ycoord"),))
LONGITUDE = Role("lon", (_is("lon long lng longitude lange langengrad longitud"),), (_is("x xcoord"),))

_FLEET = "crews vans teams gangs vehicles"
CREW_NAME = Role(
    "name",
    (
        _is("name crew crewname machine machinename teamname mitarbeiter"),
        _is("team technician engineer worker employee person who staff operative van vehicle resource fullname"),
    ),
    (
        _is("crewid teamid vehicleid vanid id driver gang equipe"),
        _is(_joined("tech technician engineer worker employee staff resource", "name id") + " tech"),
    ),
)
CREW_TRADE = Role(
    "team",
    (_is("trade trades skill skills craft discipline profession gewerk metier"), _is_kind_of_crew),
    (_is("role type speciality specialty jobtitle qualification function team dept department"),),
)
HOME = Role(
    "home",
    (
        _is(
            "home depot base homebase homedepot yard startsfrom startfrom basedat basedin startlocation startsite "
            "startdepot startpoint startingpoint leavesfrom homesite homelocation"
        ),
    ),
)
CREW_COUNT = Role(
    "count",
    (_is("count number howmany qty quantity anzahl"), _is(_joined("numberof noof howmany", _FLEET) + " " + _FLEET)),
)
FIRST = Role("first", (_is("first predecessor firstjob firsttrade dofirst dothis"),), (_is("before"),))
THEN = Role("then", (_is("then successor thenjob thentrade next second followedby beforethis"),), (_is("after"),))
