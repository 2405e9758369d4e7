"""The runs of a benchmark as Markdown tables, as CSV and as plots."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from plots import Plot, Point
from tools import Case, Run


@dataclass(frozen=True)
class Row:
    """One case, with sate's run and those of the peers that apply."""

    ours: Run
    peers: list[Run]

    @property
    def case(self) -> Case:
        return self.ours.case

    @property
    def runs(self) -> list[Run]:
        return [self.ours, *self.peers]

    @property
    def best_peer(self) -> Run | None:
        ranked = sorted(filter(counts, self.peers), key=lambda run: run.cost.wall)
        return ranked[0] if ranked else None

    def run_of(self, tool: str) -> Run | None:
        return next((run for run in self.runs if run.tool == tool), None)


def counts(run: Run) -> bool:
    """Whether the run's time means something: a quick error or a wrong verdict wins no race."""
    return run.answered or run.cost.timed_out


def by_folder(rows: list[Row]) -> dict[str, list[Row]]:
    folders = defaultdict(list)
    for row in rows:
        folders[row.case.path.parent.name].append(row)
    return folders


def tools_in(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(run.tool for row in rows for run in row.runs))


def table(titles: list[str], lines: Iterable[list[str]]) -> str:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([|*<`\[\\])", r"\\\1", cell) for cell in cells) + " |\n"

    return line(titles) + "|---" + "|--:" * (len(titles) - 1) + "|\n" + "".join(map(line, lines)) + "\n"


def seconds(value: float) -> str:
    return f"{value:.4f}" if value < 0.1 else f"{value:.2f}"


def megabytes(runs: list[Run]) -> str:
    known = [run.cost.megabytes for run in runs if run.cost.megabytes is not None]
    return f"{max(known):.1f}" if known else "-"


def cells_of(run: Run | None) -> list[str]:
    if run is None:
        return ["-"] * 4
    verdict = run.answer.verdict + (" (wrong)" if run.is_wrong else "")
    if run.cost.timed_out:
        return [verdict, f">{run.cost.wall:g}", "-", "-"]
    return [verdict, seconds(run.cost.wall), seconds(run.cost.cpu), megabytes([run])]


def ratio(pairs: list[tuple[Run, Run]], time_of: Callable[[Run], float] = lambda run: run.cost.wall) -> str:
    """The time of the peer's runs over that of sate's. Time-outs make it a bound, or on both sides an estimate."""
    ours, theirs = (sum(time_of(pair[side]) for pair in pairs) for side in (0, 1))
    if ours == 0:
        return "-"
    we_timed_out, they_timed_out = (any(pair[side].cost.timed_out for pair in pairs) for side in (0, 1))
    sign = ("", ">", "<", "~")[2 * we_timed_out + they_timed_out]
    return f"{sign}{theirs / ours:.{0 if theirs >= 100 * ours else 2}f}"


def raced(rows: list[Row], peer_of: Callable[[Row], Run | None]) -> list[tuple[Run, Run]]:
    return [(row.ours, peer) for row in rows if (peer := peer_of(row)) and counts(peer) and counts(row.ours)]


def total_line(name: str, rows: list[Row], run_of: Callable[[Row], Run | None]) -> list[str]:
    runs = [run for row in rows if (run := run_of(row))]
    pairs = [] if name == "sate" else raced(rows, run_of)
    return [name, f"{sum(run.answered for run in runs)} of {len(runs)}", str(sum(run.is_wrong for run in runs)),
            str(sum(run.cost.timed_out for run in runs)),
            seconds(sum(run.cost.wall for run in runs)), seconds(sum(run.cost.cpu for run in runs)),
            seconds(max((run.cost.wall for run in runs), default=0)), megabytes(runs),
            ratio(pairs), ratio(pairs, lambda run: run.cost.cpu),
            f"{sum(peer.cost.wall < ours.cost.wall for ours, peer in pairs)} of {len(pairs)}" if pairs else "-"]


def totals(rows: list[Row]) -> str:
    tools = tools_in(rows)
    lines = [total_line(tool, rows, lambda row: row.run_of(tool)) for tool in tools]
    if len(tools) > 2:
        lines.append(total_line("best peer of each file", rows, lambda row: row.best_peer))
    return table(["tool", "answered", "wrong", "time-outs", "wall s", "CPU s", "slowest s", "peak MB", "wall ratio",
                  "CPU ratio", "faster than sate"], lines)


def details(rows: list[Row]) -> str:
    tools = tools_in(rows)
    return table(["file", *(title for tool in tools for title in (tool, "wall s", "CPU s", "MB")), "ratio"],
                 ([row.case.name, *(cell for tool in tools for cell in cells_of(row.run_of(tool))),
                   ratio(raced([row], lambda one: one.best_peer))] for row in rows))


def comparison_tables(rows: list[Row]) -> str:
    return ("A ratio is a peer's time over sate's, on the files that each of the two answered or timed out on; "
            "for a single file it is the fastest peer's. A time-out counts as the limit.\n\n"
            + "".join(f"## {name}\n\n{totals(part)}{details(part)}" for name, part in by_folder(rows).items()))


def comparison_plots(rows: list[Row]) -> list[Plot]:
    cactus = Plot("Files answered, fastest first", "files", "wall seconds for the file")
    for tool in tools_in(rows):
        runs = sorted((run for row in rows if (run := row.run_of(tool)) and run.answered), key=lambda r: r.cost.wall)
        cactus.series[tool] = [Point(rank, run.cost.wall, run.case.name) for rank, run in enumerate(runs, 1)]
    scatter = Plot("Below the diagonal, sate is faster", "fastest peer, wall seconds (hollow: a time-out)",
                   "sate, wall seconds", scatter=True)
    for name, part in by_folder(rows).items():
        if pairs := raced(part, lambda row: row.best_peer):
            scatter.series[name] = [Point(peer.cost.wall, ours.cost.wall, ours.case.name,
                                          ours.cost.timed_out or peer.cost.timed_out) for ours, peer in pairs]
    return [cactus, scatter] if scatter.series else [cactus]


def sessions_of(row: Row) -> int:
    return int(row.case.command[-1])


def growth_table(rows: list[Row]) -> str:
    return table(["file", "sessions", "clauses", "verdict", "wall s", "CPU s", "MB"],
                 ([row.case.path.name, str(sessions_of(row)),
                   "-" if row.ours.answer.clauses is None else f"{row.ours.answer.clauses:,}", *cells_of(row.ours)]
                  for row in rows))


def growth_plots(rows: list[Row]) -> list[Plot]:
    plots = [Plot("Formula", "sessions", "clauses"), Plot("Time", "sessions", "wall seconds"),
             Plot("Memory", "sessions", "peak MB")]
    for row in rows:
        run = row.ours
        for plot, value in zip(plots, (run.answer.clauses, run.cost.wall, run.cost.megabytes)):
            points = plot.series.setdefault(row.case.path.name, [])
            if value and counts(run):
                points.append(Point(sessions_of(row), value, f"{row.case.name}: {value:g}", run.cost.timed_out))
    return plots


def as_csv(rows: list[Row]) -> str:
    def inert(words: str) -> str:
        """A spreadsheet would run a field that starts like a formula."""
        return f"'{words}" if len(words) > 1 and words[0] in "=+-@" else words

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["folder", "file", "command", "expected", "tool", "verdict", "wall_seconds", "cpu_seconds",
                     "peak_megabytes", "clauses", "ratio_to_sate"])
    for row in rows:
        for run in row.runs:
            words = [row.case.path.parent.name, row.case.path.name, " ".join(row.case.command), row.case.expected]
            writer.writerow([*map(inert, words), run.tool, run.answer.verdict, f"{run.cost.wall:.6f}",
                             f"{run.cost.cpu:.6f}", run.cost.megabytes and f"{run.cost.megabytes:.1f}",
                             run.answer.clauses,
                             f"{run.cost.wall / row.ours.cost.wall:.3f}" if counts(run) and counts(row.ours) else None])
    return text.getvalue()
