import os

import pytest

from gridrace.portfolio.mpi import launch
from gridrace.portfolio.mpi.environment import seen_launcher

SRUN = {"SLURM_PROCID": "3", "SLURM_STEP_NUM_TASKS": "8"}


@pytest.mark.parametrize(
    ("environment", "launcher"),
    [
        ({}, None),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "8"}, None),
        ({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "1"}, None),
        (SRUN, ("srun", 3, 8, False)),
        (SRUN | {"SLURM_STEP_NUM_NODES": "1"}, ("srun", 3, 8, True)),
        (SRUN | {"GRIDRACE_MPI": "off"}, None),
        ({"PMI_RANK": "0", "PMI_SIZE": "2", "MPI_LOCALNRANKS": "2"}, ("PMI", 0, 2, True)),
        ({"PMI_ID": "1", "PMI_PORT": "host:1"}, ("PMI", 1, None, False)),
        ({"PMIX_RANK": "2"}, ("PMIx", 2, None, False)),
        ({"OMPI_COMM_WORLD_RANK": "1", "PMIX_RANK": "1"}, ("Open MPI", 1, None, False)),
    ],
)
def test_a_launcher_is_told_from_a_mere_allocation(monkeypatch, environment, launcher):
    monkeypatch.setattr(os, "environ", environment)
    seen = seen_launcher()
    assert (seen and seen[:4]) == launcher


def test_our_own_ranks_know_nothing_of_the_batch_system(monkeypatch):
    site = {"SLURM_JOB_NODELIST": "n[1-4]", "I_MPI_HYDRA_BOOTSTRAP": "slurm", "HOME": "/home/x"}
    monkeypatch.setattr(
        os, "environ", site | {"HYDRA_BOOTSTRAP": "slurm", "I_MPI_PMI_LIBRARY": "x"}
    )
    given = launch.environment("folder")
    assert not {"SLURM_JOB_NODELIST", "HYDRA_BOOTSTRAP", "I_MPI_PMI_LIBRARY"} & given.keys()
    assert (given["I_MPI_HYDRA_BOOTSTRAP"], given["HOME"]) == ("fork", "/home/x")
