import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common import ROUTESHOP, Process, print_table, print_targets, run
from benchmarks.costly import certificates, days, schedules

SECONDS, MEGABYTES = 10, 2_000


def documents(parts: list[str]) -> Iterator[tuple[str, certificates.Pair]]:
    for name, make in (certificates.KINDS | schedules.KINDS | days.KINDS).items():
        if any(part in name for part in parts):
            instance, other = make()
            yield name, (instance, {"makespan": 10**19, "certificate": other} if name in certificates.KINDS else other)


def outcome(check: Process) -> str | None:
    if check.code in (0, 1, 2, 3) and "limit" in check.stdout + check.stderr:
        return "refused at a limit" if check.code == 2 else "verdict, at a limit"
    return {0: "valid", 1: "invalid", 3: "no schedule"}.get(check.code)


def main() -> int:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "instance.json"), Path(folder, "solution.json")
        for name, pair in documents(sys.argv[1:] or [""]):
            texts = (json.dumps(data, separators=(",", ":")) for data in pair)
            size = sum(map(Path.write_text, files, texts))
            check = run([*ROUTESHOP, "check", *files], timeout=2 * SECONDS, megabytes=1.5 * MEGABYTES)
            rows.append((name, size / 1000, check.cpu_seconds, check.peak_megabytes, outcome(check)))
    print_table(("kind", "kB", "CPU seconds", "MB", "outcome"), rows)
    slowest, largest = (max(row[column] for row in rows) for column in (2, 3))
    failed = sum(row[4] is None for row in rows)
    return print_targets(
        [
            (f"each ends within {SECONDS} CPU seconds", slowest, slowest <= SECONDS),
            (f"each needs at most {MEGABYTES} MB", largest, largest <= MEGABYTES),
            ("each ends with a verdict, or a refusal that names a limit", len(rows) - failed, not failed),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
