"""Small tables of wishes, and their constraints in short."""

ROADS = "from,to,time\nYard,Mill,10\nYard,School,15\nMill,School,12\n"
MATRIX = [[None, "Yard", "Mill", "School"], ["Yard", 0, 10, 15], ["Mill", 10, 0, 12], ["School", 15, 12, 0]]


def wide(header="", boiler="", kitchen=""):
    return f"Job;Site;Electrician;Plumber;{header}\nBoiler;Mill;30;45;{boiler}\nKitchen;School;60;;{kitchen}\n"


def rows(text):
    return [[int(cell) if cell.isdigit() else cell or None for cell in line.split(";")] for line in text.splitlines()]


def brief(instance):
    """`Boiler/Plumber 60-120`, `Boiler > Kitchen +30`, `Ann shift 0-480` and `Ann 30 in 240-300`."""

    def part(side):
        return side.job + (f"/{side.machine}" if side.machine else "")

    def spans(within):
        return " ".join(f"{begin}-{'' if end is None else end}" for begin, end in within) or "never"

    said = {
        "window": lambda each: f"{part(each)} {spans(each.within)}",
        "order": lambda each: f"{part(each.first)} > {part(each.then)}" + f" +{each.lag}" * bool(each.lag),
        "shift": lambda each: f"{each.machine} shift {spans(each.within)}",
        "break": lambda each: f"{each.machine} {each.duration} in {spans([each.between])}",
    }
    return "; ".join(said[each.kind](each) for each in instance.constraints or ())
