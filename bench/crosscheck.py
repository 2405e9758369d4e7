#!/usr/bin/env python3
"""Check random protocols with sate's engines and the reference search, and goal by goal with CL-AtSe.

    cmake --build build --target crosscheck
    bench/crosscheck.py --count 2000 --keep /tmp/models --hlpsl2if PATH --cl-atse PATH

Every attack that sate reports has been replayed, so one that CL-AtSe misses is counted but is no fault.
An attack that only CL-AtSe reports must be read: it also counts one instance that repeats a request
in a loop, which the IF's attack states do not. The models of both kinds are kept.
The exit code is 1 if there is a fault or such an attack.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Optional

PEER_SECONDS = 2
OWN_SECONDS = 60
AND = " /\\ "


def run(command: list[str], seconds: float) -> Optional["subprocess.CompletedProcess[str]"]:
    """The finished process, or None if it ran out of time."""
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace",
                              timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return None


def with_one_goal(model: str, goal: str) -> str:
    """The model without the other goals. Their events go too, as CL-AtSe checks every event that it sees."""
    own = re.compile(rf"\b{goal.rsplit('_', 1)[1]}\b")
    about_a_goal = re.compile(r"(secret|witness|w?request)\(|\s*(secrecy_of|\w*authentication_on) ")
    lines = ([part for part in line.split(AND) if own.search(part) or not about_a_goal.match(part)]
             for line in model.splitlines())
    return "".join(AND.join(parts) + "\n" for parts in lines)


def peer_verdicts(arguments: argparse.Namespace, model: str, goals: list[str]) -> dict[str, str]:
    """CL-AtSe's verdict on each goal that it decides."""
    options = model.splitlines()[0].split()
    if "--intruder-keys" in options:
        return {}
    flags = ["-nb", options[options.index("--loops") + 1]] + (["-notype"] if "--untyped" in options else [])
    verdicts = {}
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "model.hlpsl")
        translated = source.with_suffix(".if")
        for goal in goals:
            source.write_text(with_one_goal(model, goal))
            translated.unlink(missing_ok=True)
            run([arguments.hlpsl2if, str(source)], PEER_SECONDS)
            answer = run([arguments.cl_atse, *flags, str(translated)], PEER_SECONDS)
            if answer is None:
                break
            summary = re.search(r"SUMMARY\s+(SAFE|UNSAFE)", answer.stdout)
            if summary:
                verdicts[goal] = "attack" if summary[1] == "UNSAFE" else "no-attack"
    return verdicts


def check(arguments: argparse.Namespace, seed: int, model: str, counts: Counter[str]) -> list[str]:
    """Adds the model to the counts, and gives what is to be said about it."""
    counts["models"] += 1
    answer = run([arguments.crosscheck, "--variants", "--verbose", "--generator",
                  arguments.generator, "--seeds", str(seed), str(seed)], OWN_SECONDS)
    if answer is None or answer.returncode not in (0, 1):
        counts["faults"] += 1
        return ["no answer in time" if answer is None else f"exit {answer.returncode}: {answer.stderr.strip()}"]
    lines = re.findall(r"^seed \d+: (.*)", answer.stdout, re.MULTILINE)
    remarks = [line for line in lines if ": " in line]  # a fault or a limit, with its detail
    own = {goal: kind for kind, _, goal in (line.partition(" ") for line in lines) if kind in ("attack", "no-attack")}
    counts.update(own.values())
    counts["faults"] += answer.returncode
    peer = peer_verdicts(arguments, model, list(own)) if arguments.cl_atse else {}
    for goal, verdict in peer.items():
        outcome = ("CL-AtSe agrees" if verdict == own[goal] else
                   "only CL-AtSe attacks" if verdict == "attack" else "only sate attacks")
        counts[outcome] += 1
        if verdict != own[goal]:
            remarks.append(f"{outcome} {goal}")
    return remarks


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--crosscheck", default="build/bin/crosscheck", help="the program of bench/crosscheck.cpp")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=200, help="how many models")
    parser.add_argument("--generator", choices=["puzzle", "narration", "planted"], default="narration",
                        help="the kind of model")
    parser.add_argument("--keep", type=Path, help="a folder for the models with a disagreement")
    parser.add_argument("--hlpsl2if", help="path of AVISPA's translator")
    parser.add_argument("--cl-atse", help="path of CL-AtSe 2.2 or 2.3")
    arguments = parser.parse_args()
    if bool(arguments.hlpsl2if) != bool(arguments.cl_atse):
        parser.error("--hlpsl2if and --cl-atse go together")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    counts: Counter[str] = Counter()
    for seed in range(arguments.first, arguments.first + arguments.count):
        model = subprocess.check_output(
            [arguments.crosscheck, "--generator", arguments.generator, "--print", str(seed)], text=True)
        remarks = check(arguments, seed, model, counts)
        for remark in remarks:
            print(f"seed {seed}: {remark}", flush=True)
        if remarks and arguments.keep:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            (arguments.keep / f"{seed}.hlpsl").write_text(model)
    for name, count in sorted(counts.items()):
        print(f"{count:7} {name}")
    return 1 if counts["faults"] or counts["only CL-AtSe attacks"] else 0


if __name__ == "__main__":
    sys.exit(main())
