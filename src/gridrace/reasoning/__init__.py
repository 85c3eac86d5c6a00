"""Solving as a person does: by named techniques, easiest first."""

from gridrace.reasoning.explanation import explain
from gridrace.reasoning.steps import Effect, Explanation, Step

__all__ = ["Effect", "Explanation", "Step", "explain"]
