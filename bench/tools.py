"""The files of a benchmark, and for each tool how it is run on one and how its answer is read."""

import csv
import json
import re
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Protocol

from measure import Command, Cost, Meter

VERDICTS = ("attack", "no-attack", "plan", "no-plan")
COMMAND_OF_SUFFIX = {".hlpsl": "check", ".if": "check", ".anb": "check", ".spdl": "check", ".pv": "check",
                     ".sate": "check", ".sas": "plan", ".dimspec": "plan"}


@dataclass(frozen=True)
class Case:
    path: Path
    command: tuple[str, ...]  # sate's command and its options
    expected: str = "-"

    @property
    def name(self) -> str:
        return " ".join([self.path.name, *self.command[1:]])

    def options_as(self, spellings: dict[str, str]) -> list[str] | None:
        """The options of a check in a peer's spelling, or None if it lacks one of them."""
        command, *words = self.command
        if command != "check" or any(word.startswith("-") and word not in spellings for word in words):
            return None
        return [spellings.get(word, word) for word in words]


def cases_at(path: Path) -> list[Case]:
    """A file; or a folder's rows of expected.tsv; or without one, the models in it."""
    table = path / "expected.tsv"
    if not path.is_dir():
        return [Case(path, (COMMAND_OF_SUFFIX.get(path.suffix.lower(), "check"),))]
    if not table.exists():
        models = [file for file in sorted(path.iterdir()) if file.suffix.lower() in COMMAND_OF_SUFFIX]
        return [case for file in models for case in cases_at(file)]
    with table.open(newline="", encoding="utf-8") as rows:
        return [Case(path / row["file"], tuple(shlex.split(row["command"])), row.get("expect") or "-")
                for row in csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE)]


@dataclass(frozen=True)
class Answer:
    verdict: str  # one of VERDICTS, or inconclusive, error or timeout
    clauses: int | None = None


@dataclass(frozen=True)
class Run:
    tool: str
    case: Case
    answer: Answer
    cost: Cost

    @property
    def is_wrong(self) -> bool:
        return self.answer.verdict in VERDICTS and self.case.expected in set(VERDICTS) - {self.answer.verdict}

    @property
    def answered(self) -> bool:
        return self.answer.verdict in VERDICTS and not self.is_wrong


class Tool(Protocol):
    @property
    def name(self) -> str: ...

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        """The commands to run in `folder`, or None if the tool cannot be asked the same question."""

    def answer(self, output: str) -> Answer: ...


def run_tool(tool: Tool, case: Case, meter: Meter) -> Run | None:
    with tempfile.TemporaryDirectory() as folder:
        job = tool.job(case, Path(folder))
        if job is None:
            return None
        cost, output = meter.measure(job, Path(folder))
    return Run(tool.name, case, Answer("timeout") if cost.timed_out else tool.answer(output), cost)


@dataclass(frozen=True)
class Sate:
    program: str
    extra: list[str]
    name: str = "sate"

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        return [[self.program, *case.command, *self.extra, "--format", "json", str(case.path)]]

    def answer(self, output: str) -> Answer:
        try:
            result = json.loads(output)
        except json.JSONDecodeError:
            return Answer("error")
        return Answer(result["verdict"], result.get("statistics", {}).get("encoding", {}).get("clauses"))


def summary_in(output: str) -> Answer:
    """The verdict in AVISPA's output format, which OFMC has kept."""
    verdicts = {"UNSAFE": "attack", "ATTACK_FOUND": "attack", "SAFE": "no-attack", "NO_ATTACK_FOUND": "no-attack",
                "INCONCLUSIVE": "inconclusive"}
    summary = re.search(r"SUMMARY:?\s+(\w+)", output)
    return Answer(verdicts.get(summary[1], "error") if summary else "error")


@dataclass(frozen=True)
class BackEnd:
    """One of AVISPA's. It reads IF, so on HLPSL the translator runs first and its time counts."""

    name: str
    program: str
    translator: str | None

    @property
    def spellings(self) -> dict[str, str]:
        """Its name for each option of sate that it shares."""
        return {"--untyped": "-untyped"}

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        options = case.options_as(self.spellings)
        if options is None:
            return None
        check = [self.program, "model.if", *options]
        if case.path.suffix == ".hlpsl" and self.translator:
            shutil.copyfile(case.path, folder / "model.hlpsl")
            return [[self.translator, "model.hlpsl"], check]
        if case.path.suffix == ".if" and re.search(rb"section\s+signature", case.path.read_bytes()):
            shutil.copyfile(case.path, folder / "model.if")
            return [check]
        return None

    def answer(self, output: str) -> Answer:
        return summary_in(output)


class ClAtSe(BackEnd):
    @cached_property
    def spellings(self) -> dict[str, str]:
        usage = subprocess.run([self.program, "--help"], capture_output=True, check=False)
        if b"--untyped" in usage.stdout + usage.stderr:
            return {"--untyped": "--untyped", "--loops": "--nb"}
        return {"--untyped": "-notype", "--loops": "-nb"}


@dataclass(frozen=True)
class OfmcOnAnB:
    """Without a number of sessions it would go on for ever, so it gets sate's default."""

    name: str
    program: str

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        options = case.options_as({"--sessions": "--numSess", "--untyped": "--untyped"})
        if options is None or case.path.suffix.lower() != ".anb":
            return None
        return [[self.program, str(case.path), *options, *([] if "--numSess" in options else ["--numSess", "2"])]]

    def answer(self, output: str) -> Answer:
        return summary_in(output)


@dataclass(frozen=True)
class Scyther:
    name: str
    program: str

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        options = case.options_as({"--runs": "--max-runs", "--untyped": "--match=2"})
        if options is None or case.path.suffix.lower() != ".spdl":
            return None
        runs = [] if "--max-runs" in options else ["--max-runs", "5"]
        return [[self.program, "--plain", *options, *runs, str(case.path)]]

    def answer(self, output: str) -> Answer:
        """A claim is a line such as `claim p,R Secret_r1 n Fail [...]`. A Reachable that fails is no attack."""
        claims = [line.split("\t") for line in output.splitlines() if line.startswith("claim\t")]
        if not claims:
            return Answer("error")
        is_broken = any("Fail" in claim[4:] and not claim[2].startswith("Reachable") for claim in claims)
        return Answer("attack" if is_broken else "no-attack")


def with_fresh_values_marked(model: str) -> str:
    """SPDL in which each fresh value is marked as state right after the first event of its role that mentions it."""
    model = re.sub(r"/\*.*?\*/|(?://|#)[^\n]*", "", model, flags=re.DOTALL)
    role, is_helper = "", False
    unmarked: list[str] = []

    def marked(match: re.Match[str]) -> str:
        nonlocal role, is_helper, unmarked
        if match["protocol"]:
            is_helper = match["protocol"].startswith("@")
        elif match["role"]:
            role, unmarked = match["role"], []
        elif match["fresh"]:
            unmarked += [] if is_helper else re.findall(r"[\w^-]+", match["fresh"])
        else:
            mentioned = [name for name in unmarked if name in re.findall(r"[\w^-]+", match["event"])]
            unmarked = [name for name in unmarked if name not in mentioned]
            return match[0] + "".join(f" send_Compromise({role},{role},{name});" for name in mentioned)
        return match[0]

    return re.sub(r"\bprotocol\s+(?P<protocol>[^\s(]+)|\brole\s+(?P<role>[^\s{]+)|\bfresh\s+(?P<fresh>[^:;]+)"
                  r"|\b(?:send|recv|claim|match)[^\s(]*\s*(?P<event>\([^;]*;)", marked, model)


class ScytherWithCompromise(Scyther):
    """The branch compromisingAdversaries. It checks all claims or one, so it is run once for each --goal."""

    SWITCHES = {"after": ["--LKRafter=1"], "after-passive": ["--LKRaftercorrect=1"], "actor": ["--LKRactor=1"],
                "session-keys": ["--SKR=1"], "ephemeral": ["--SSR=1", "--SSRinfer=0"], "randomness": ["--RNR=1"]}

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        command, *words = case.command
        options = list(zip(words[::2], words[1::2]))
        if (command != "check" or case.path.suffix.lower() != ".spdl" or len(words) % 2 == 1
                or any(flag not in ("--runs", "--compromise", "--goal") for flag, _ in options)):
            return None
        kinds = [kind for flag, value in options if flag == "--compromise" for kind in value.split(",")]
        if any(kind not in self.SWITCHES for kind in kinds):
            return None
        model = case.path.read_text(errors="replace")
        (folder / "model.spdl").write_text(with_fresh_values_marked(model) if "ephemeral" in kinds else model)
        check = [self.program, "--plain", "--max-runs", dict(options).get("--runs", "5"),
                 *(switch for kind in kinds for switch in self.SWITCHES[kind])]
        goals = [value.split(",") for flag, value in options if flag == "--goal"]
        filters = [f"--filter={goal[0]},{goal[-1]}" for goal in goals]
        return [[*check, one, "model.spdl"] for one in filters] or [[*check, "model.spdl"]]


def proverif_answers(output: str) -> list[str]:
    """For each query in order: proved, attack or open. A line in brackets only remarks on the one before it."""
    answers = {"is true": "proved", "is false": "attack", "cannot be proved": "open"}
    plain = re.sub(r"\x1b\[\d+m", "", output)  # a file may have `set color = true`
    return [answers[words] for words in re.findall(r"^RESULT [^(].*?(is true|is false|cannot be proved)\.$", plain,
                                                   flags=re.MULTILINE)]


@dataclass(frozen=True)
class ProVerif:
    """Its verdict is made of those of the queries, as sate's is."""

    name: str
    program: str

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        options = case.options_as({"--lib": "-lib"})
        if options is None or case.path.suffix.lower() != ".pv":
            return None
        return [[self.program, *options, str(case.path)]]

    def answer(self, output: str) -> Answer:
        if "Verification summary" not in output:
            return Answer("error")
        answers = proverif_answers(output)
        return Answer("attack" if "attack" in answers else "inconclusive" if "open" in answers else "no-attack")


@dataclass(frozen=True)
class Madagascar:
    """It reads the PDDL that a SAS+ task was made from, so its time includes grounding."""

    name: str
    program: str
    pddl: Path

    def job(self, case: Case, folder: Path) -> list[Command] | None:
        files = [self.pddl / f"{case.path.stem}.{part}.pddl" for part in ("domain", "problem")]
        if case.command != ("plan",) or not all(file.exists() for file in files):
            return None
        return [[self.program, *map(str, files)]]

    def answer(self, output: str) -> Answer:
        if "PLAN FOUND" in output:
            return Answer("plan")
        return Answer("inconclusive" if "PLAN NOT FOUND" in output else "error")
