"""What the words in a header say of its column: a time, a trade, or something else. All are in plain lower case."""

import re
from itertools import pairwise

from routeshop._formats.names import words
from routeshop._formats.tables.headers import Header

_TIME_WORDS = words(
    "time times duration durations dur traveltime drivetime walktime servicetime tt effort zeit dauer fahrzeit "
    "fahrtzeit fahrtdauer reisezeit arbeitszeit temps duree tiempo duracion tempo durata tijd"
)
TOTALS = words(
    "total totals sum subtotal average avg mean overall summe gesamt gesamtsumme insgesamt totale totaal totalt somme "
    "suma soma summa razem celkem toplam итого всего 合計 合计 总计"
)
MOMENT_WORDS = words(
    "ready due deadline start end begin finish from to until arrival departure arrive depart open opens opening close "
    "closes closing earliest latest window tw release date day week month year timestamp stamp zone wait waiting "
    "delay buffer setup break slack sla last next created updated appointment"
)
WAITS = words("wait waiting delay buffer setup break slack sla")
_OTHER_WORDS = words(
    "id osmid gid objectid oid fid index idx unnamed no nr num number ref reference code serial row line pos position "
    "seq sequence rank priority prio urgency severity risk rating score level class category type kind group status "
    "version zip postcode postal plz phone tel telephone mobile fax email address street house room floor floors "
    "storey storeys unit units zone region district area sqm sqft size length width height depth volume weight mass "
    "kg tonnes litres liters km miles mile distance dist metres meters kilometers kilometres capacity demand load qty "
    "quantity count amount price cost costs fee rate budget value revenue profit eur euro usd gbp vat tax percent pct "
    "age built installed baujahr jahr kw kwh voltage pressure temperature speed maxspeed lanes toll tolls lat "
    "latitude lon long lng longitude easting northing elevation altitude xcoord ycoord coord coordinate coordinates "
    "geometry geom wkt shape frequency interval visits staff people persons tenants residents customer client contact "
    "owner invoice account contract ticket order asset model note notes remark remarks comment comments description "
    "preis kosten prioritat nummer menge gewicht diameter counter quarter sector factor parking building tier reading "
    "ranking weighting urgent progress wo"
)
_NO_TIMES = _OTHER_WORDS | MOMENT_WORDS | TOTALS
TRADE_WORDS = words(
    "electricians plumbers fitters painters roofers cleaners engineers mechanics inspectors technicians power builder "
    "decorator driver flooring windows glazing carpentry joinery drainage drains sprinkler sprinklers pest machine "
    "crew team gang shift trade electrician electrical electric electrics plumber plumbing fitter mechanic mechanical "
    "engineer technician tech inspector inspection surveyor survey carpenter joiner painter roofer roof roofing "
    "welder glazier locksmith mason bricklayer plasterer tiler cleaner gardener installer operator labourer laborer "
    "worker nurse doctor therapist heating hvac ventilation cooling gas water fire safety lift lifts elevator "
    "elevators security alarm alarms it telecom telecoms network instrumentation controls civil structural "
    "maintenance repair paint test audit elektriker klempner monteur maler installateur schlosser electricien "
    "plombier electricista fontanero sweep physio medic vet midwife asbestos legionella hygiene apprentice "
    "architect assistant attendant expert guard chef mate sparky chippy refrigeration aircon solar fibre fiber"
)
_UTILITIES = words("water power sprinkler elevator electric fiber")
_MEASURES = words("litres liters l kg tonnes km kw kwh m sqm bar eur usd gbp count qty")
_TRADE_ENDING = re.compile(r"[a-z]{3,}(er|or|ist|ian|man|ing|smith|eur)")
_ONE_OF_SEVERAL = re.compile(r"(group|unit|line|staff|person) (\d+|[a-z])")
_NUMBERED = re.compile(r"(?:time|p)?(m|machine|crew|team|time|p|t)([0-9]{1,9})")


def machine_number(header: Header) -> int | None:
    """The 2 of `M2` or `Crew 2`."""
    match = _NUMBERED.fullmatch(header.key) or _NUMBERED.fullmatch("".join(header.words))
    return int(match[2]) if match else None


def subject_of(header: Header) -> list[str]:
    return [word for word in header.words if word not in _TIME_WORDS and not word.isdigit()]


def is_total(header: Header) -> bool:
    return bool(TOTALS.intersection(header.words))


def _is_other_word(word: str) -> bool:
    return word not in TRADE_WORDS and (word in _NO_TIMES or word.removesuffix("s") in _NO_TIMES)


def is_other(header: Header) -> bool:
    """Known to hold something else than a length of time. The main noun decides: `Plumber cost`, not `Floor fitter`."""
    if header.key.startswith(("travel", "driving", "drivetime")) or header.words == ("drive",):
        return True
    if not (subject := subject_of(header)) or machine_number(header) is not None:
        return header.text == "#"
    if _ONE_OF_SEVERAL.fullmatch(" ".join(header.words)):
        return False
    noun = next((word for word, after in pairwise(subject) if after in ("of", "per", "in")), subject[-1])
    if noun in TRADE_WORDS:
        return header.unit is None and bool(_MEASURES.intersection(header.bracket))
    if is_total(header) or noun in MOMENT_WORDS or (len(header.words) > 1 and subject[0] in ("min", "max")):
        return True
    named = any(map(_is_other_word, [noun, header.key, *header.bracket])) or re.search("[$€£%]", header.text)
    return header.unit is None and (bool(named) or header.key in ("x", "y"))


def hints_at_other(header: Header) -> bool:
    """`Floor care` may be a trade, and `Weight gross` is none."""
    named = may_be_trade(header) or _ONE_OF_SEVERAL.fullmatch(" ".join(header.words))
    return not named and (header.key == "z" or any(map(_is_other_word, header.words)))


def is_only_other(header: Header) -> bool:
    """Not even a site is called so: `Year built`, but not `High Street`."""
    return bool(header.words) and all(map(_is_other_word, header.words))


def is_trade(header: Header) -> bool:
    return not is_other(header) and bool(TRADE_WORDS.intersection(header.words))


def is_surely_trade(header: Header) -> bool:
    """`Gas fitter` is, but not `Gas meter`, nor `Crew`, which may hold sizes."""
    return is_trade(header) and subject_of(header)[-1] in TRADE_WORDS and header.key not in ("crew", "team", "gang")


def is_tradesperson(header: Header) -> bool:
    """`Plumber` is, but not `Repair` or `Plumbing`, which may be kinds of job."""
    return (
        is_surely_trade(header)
        and subject_of(header)[-1].endswith(("er", "or", "ian", "ic"))
        and header.key not in _UTILITIES
    )


def may_be_trade(header: Header) -> bool:
    return is_trade(header) or any(_TRADE_ENDING.fullmatch(word) for word in header.words if word not in _NO_TIMES)


def may_be_work(header: Header) -> bool:
    """`Setup`, `Finish` and `Floor` mean something else as a rule, but may be a trade."""
    return header.key in ("setup", "finish", "floor", "floors", "pressure", "reading", "load")


def says_time(header: Header) -> bool:
    return header.unit is not None or bool(_TIME_WORDS.intersection(header.words))
