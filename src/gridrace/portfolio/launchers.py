"""Telling from the environment whether an MPI launcher started this process, and which."""

import os
from typing import NamedTuple

_RANK_AND_SIZE = (
    ("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI", "PMI_RANK", "PMI_SIZE"),
    ("PMIx", "PMIX_RANK", "SLURM_STEP_NUM_TASKS"),
    ("srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
)


class Launcher(NamedTuple):
    kind: str
    rank: int
    size: int | None


def seen_launcher() -> Launcher | None:
    for kind, rank_name, size_name in _RANK_AND_SIZE:
        rank, size = _number(rank_name), _number(size_name)
        # Slurm gives a rank to batch scripts and to interactive shells too.
        if rank is not None and (kind != "srun" or (size or 1) > 1):
            return Launcher(kind, rank, size)
    return None


def forget_launcher() -> None:
    """Or a gridrace that this process starts would take itself for the same rank."""
    for _, rank_name, _ in _RANK_AND_SIZE:
        os.environ.pop(rank_name, None)


def _number(name: str) -> int | None:
    text = os.environ.get(name, "")
    return int(text) if text.isdecimal() else None
