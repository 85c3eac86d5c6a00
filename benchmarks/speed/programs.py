"""The rows on lists of 9x9 Sudokus: whole processes, with start-up, reading and writing."""

import shlex
import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from benchmarks.harness import interleave, pinned, run_process
from benchmarks.speed.line_files import LineFile
from benchmarks.speed.table import GRIDRACE, Bench, Line, times_faster

REFERENCE = "tdoku"
AVX2_REFERENCE = "tdoku-avx2"
LIMIT = "{limit}"


class Job(NamedTuple):
    name: str
    copies: int = 1
    verb: str = "solve"

    def __str__(self) -> str:
        copies = f", {self.copies} copies" if self.copies > 1 else ""
        return f"`gridrace {self.verb}` on {self.name}{copies}"


def against_programs(job: Job, target: float, bench: Bench) -> Iterator[Line]:
    """Every given program that can do the job takes part. The target is set against tdoku."""
    programs = {
        name: command
        for name, command in bench.programs.items()
        if name != AVX2_REFERENCE and (job.verb == "solve" or LIMIT in command)
    }
    if REFERENCE not in programs:
        yield Line(str(job), REFERENCE, remark=f"not run: no --peer {REFERENCE}=... for it")
    yield from _race(job, str(job), programs, {REFERENCE: target}, bench)


def avx2_path(job: Job, bench: Bench) -> Iterator[Line]:
    work = f"{job}, AVX2 path"
    if AVX2_REFERENCE not in bench.programs:
        yield Line(work, AVX2_REFERENCE, remark=f"not run: no --peer {AVX2_REFERENCE}=...")
        return
    programs = {AVX2_REFERENCE: bench.programs[AVX2_REFERENCE]}
    forced = ("env", "GRIDRACE_VECTOR=avx2", *GRIDRACE)
    yield from _race(job, work, programs, {AVX2_REFERENCE: 1}, bench, forced)


def against_qqwing(job: Job, bench: Bench) -> Iterator[Line]:
    if shutil.which("qqwing"):
        yield from _race(job, str(job), {"qqwing": "qqwing --solve --one-line"}, {}, bench)
    else:
        yield Line(str(job), "qqwing", remark="not run: qqwing is not installed")


def _race(
    job: Job,
    work: str,
    programs: dict[str, str],
    targets: dict[str, float],
    bench: Bench,
    gridrace: Sequence[str] = GRIDRACE,
) -> Iterator[Line]:
    if not programs:
        return
    puzzles = LineFile.write(bench, job.name, job.copies)
    answers = bench.scratch / "answers.txt"
    limit, require = ("1", puzzles.require_solved)
    if job.verb == "check":
        limit, require = ("2", puzzles.require_unique)

    def run(name: str, command: list[str]) -> float:
        seconds = run_process(command, puzzles.path, answers)
        require(answers, name)
        return seconds

    sides = [partial(run, "gridrace", [*gridrace, job.verb, "-"])]
    sides += [partial(run, n, shlex.split(c.replace(LIMIT, limit))) for n, c in programs.items()]
    with pinned():
        ours, *others = interleave(sides, bench.repeats)
    for name, theirs in zip(programs, others, strict=True):
        yield times_faster(work, name, ours, theirs, targets.get(name))
