"""What the master's line to the other ranks carries."""

import pickle
from unittest.mock import Mock

from gridrace import Sudoku
from gridrace.engines.interface import SOLVE
from gridrace.native_search import handover
from gridrace.portfolio.messages import Allot, Start
from gridrace.portfolio.transport import Shape, Transport
from gridrace.settings import Settings


def test_a_model_is_packed_once_for_all_ranks(monkeypatch):
    packing, remote = Mock(wraps=handover.core_model), Mock()
    monkeypatch.setattr(handover, "core_model", packing)
    models = [Sudoku([[0] * side] * side).model() for side in (4, 6)]
    with Transport(Shape(4, 1), Settings(), lambda *_: remote) as transport:
        for model in models:
            for rank in range(1, 4):
                transport.send(rank, Start(model, SOLVE, 0.05, quota=rank))
                transport.send(rank, Allot({}))
    assert packing.call_count == 2
    starts = [pickle.loads(call.args[1]) for call in remote.send.call_args_list[::2]]
    assert [len(start.model.domains) for start in starts] == [16] * 3 + [36] * 3
