import os

import pytest

from gridrace.portfolio.launchers import Launcher, seen_launcher


@pytest.mark.parametrize(
    ("environment", "launcher"),
    [
        ({}, None),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "8"}, None),
        ({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "1"}, None),
        ({"SLURM_PROCID": "3", "SLURM_STEP_NUM_TASKS": "8"}, Launcher("srun", 3, 8)),
        ({"PMI_RANK": "0", "PMI_SIZE": "1"}, Launcher("PMI", 0, 1)),
        ({"PMIX_RANK": "2"}, Launcher("PMIx", 2, None)),
        ({"OMPI_COMM_WORLD_RANK": "1", "PMIX_RANK": "1"}, Launcher("Open MPI", 1, None)),
    ],
)
def test_a_launcher_is_told_from_a_mere_allocation(monkeypatch, environment, launcher):
    monkeypatch.setattr(os, "environ", environment)
    assert seen_launcher() == launcher
