"""What the environment says of the launcher that started this process, if any did."""

import os
from typing import NamedTuple

# The variables that hold the rank, the size of the job, and the number of its ranks on this host.
_VARIABLES = (
    ("Open MPI", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE"),
    ("PMI", "PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS"),
    ("PMI", "PMI_ID", "PMI_SIZE", "MPI_LOCALNRANKS"),
    ("PMIx", "PMIX_RANK", "SLURM_STEP_NUM_TASKS", ""),
    ("srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", ""),
)


class Launcher(NamedTuple):
    kind: str
    rank: int
    size: int | None
    on_one_host: bool = False
    rank_variable: str = ""


def seen_launcher() -> Launcher | None:
    if os.environ.get("GRIDRACE_MPI", "").lower() in ("0", "off", "no", "false"):
        return None
    for kind, rank_name, size_name, local_name in _VARIABLES:
        rank, size, local = _number(rank_name), _number(size_name), _number(local_name)
        # Slurm gives a rank to batch scripts too.
        if rank is not None and (kind != "srun" or (size or 1) > 1):
            one_host = local == size if local else _number("SLURM_STEP_NUM_NODES") == 1
            return Launcher(kind, rank, size, one_host, rank_name)
    return None


def forget_launcher() -> None:
    """Or a gridrace that this process starts would take itself for the same rank."""
    for _, rank_name, _, _ in _VARIABLES:
        os.environ.pop(rank_name, None)


def _number(name: str) -> int | None:
    text = os.environ.get(name, "")
    return int(text) if text.isdecimal() else None
