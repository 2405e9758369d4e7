#!/usr/bin/env python3
"""Check random processes with sate and with ProVerif, query by query.

    cmake --build build --target sate crosscheck
    bench/against_proverif.py --proverif PATH --count 5000 --keep /tmp/models

Neither may prove what the other attacks. A model is kept if one does, if sate refuses it or ends in an internal
error, if sate's replay on the source rejects a run, or if sate misses an attack within its bounds.
The exit code is 1 for all but the last two, which are no wrong answers.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from crosscheck import run
from tools import proverif_answers

REJECTED = "does not replay on the file"
WRONG = {"sate proved, ProVerif attack", "sate attack, ProVerif proved", "sate fails"}
WORTH_READING = WRONG | {"sate bounded, ProVerif attack"}


def own_answer(goal: dict[str, Any]) -> str:
    if goal["verdict"] == "inconclusive":
        return "rejected" if REJECTED in goal["obstacle"] else "unstated" if goal["obstacle"] else "open"
    return "attack" if goal["verdict"] == "attack" else "proved" if goal["proved"] else "bounded"


def compare(arguments: argparse.Namespace, model: str) -> list[tuple[str, str]]:
    """The outcome of each query, with its text; or that of the whole model, with a reason."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "model.pv")
        source.write_text(model)
        peer = run([arguments.proverif, str(source)], arguments.timeout)
        own = run([arguments.sate, "check", "--format", "json", "--timeout", str(arguments.timeout), str(source)],
                  10 * arguments.timeout)
    if peer is not None and peer.returncode != 0:
        return [("ProVerif fails", " ".join(re.findall(r"Error.*", peer.stdout + peer.stderr)))]
    if own is None or own.returncode not in (0, 1, 3):
        return [("sate fails", "no end" if own is None else (own.stderr + own.stdout).strip()[:300])]
    goals = json.loads(own.stdout)["goals"]
    answers = ["open"] * len(goals) if peer is None else proverif_answers(peer.stdout)
    if len(answers) != len(goals):
        return [("sate fails", f"{len(goals)} goals for {len(answers)} results")]
    return [(f"sate {own_answer(goal)}, ProVerif {answer}", f"{goal['name']} {goal['obstacle']}".strip())
            for goal, answer in zip(goals, answers)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--proverif", required=True, help="path of ProVerif 2.05")
    parser.add_argument("--sate", default="build/bin/sate")
    parser.add_argument("--crosscheck", default="build/bin/crosscheck", help="the program that writes the models")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=200, help="how many models")
    parser.add_argument("--timeout", type=float, default=2, help="seconds for each tool on each model")
    parser.add_argument("--jobs", type=int, default=1, help="how many models at a time")
    parser.add_argument("--keep", type=Path, help="a folder for the models that are worth reading")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()

    def check(seed: int) -> tuple[int, str, list[tuple[str, str]]]:
        command = [arguments.crosscheck, "--generator", "process", "--print", str(seed)]
        model = subprocess.check_output(command, text=True)
        return seed, model, compare(arguments, model)

    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for seed, model, outcomes in pool.map(check, range(arguments.first, arguments.first + arguments.count)):
            counts.update(["models", *(outcome for outcome, _ in outcomes)])
            for outcome, detail in outcomes:
                if outcome not in WORTH_READING and not outcome.startswith("sate rejected"):
                    continue
                print(f"seed {seed}: {outcome}: {detail}", flush=True)
                if arguments.keep:
                    arguments.keep.mkdir(parents=True, exist_ok=True)
                    (arguments.keep / f"{seed}.pv").write_text(model)
    for name, count in sorted(counts.items()):
        print(f"{count:7} {name}")
    return 1 if any(counts[outcome] for outcome in WRONG) else 0


if __name__ == "__main__":
    sys.exit(main())
