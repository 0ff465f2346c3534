"""`python -m benchmarks.peers PEER INSTANCE SOLUTION SECONDS` writes the schedule, and prints its time and bound."""

import json
import sys
import time
from importlib import import_module
from pathlib import Path

from benchmarks.attempt import all_cores
from benchmarks.peers.shop import Shop
from routeshop import read_instance
from routeshop_checker._internal import Problem

_MODULES = {"cp-sat": "days", "pumpkin": "job_shops", "didppy": "time_windows"}

peer, source, target, limit = sys.argv[1:]
solve, instance = import_module(f"benchmarks.peers.{_MODULES[peer]}").solve, read_instance(source)
began = time.perf_counter()
shop = Shop.of(instance)
answer = solve(shop, Problem(instance), began + float(limit), all_cores())
print(json.dumps({"seconds": time.perf_counter() - began, "bound": answer.lower_bound}))
if answer.starts is not None:
    Path(target).write_text(json.dumps({"starts": shop.rows(answer.starts)}), encoding="utf-8")
