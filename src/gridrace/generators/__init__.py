"""Making puzzles, each proved to have exactly one solution unless that is waived."""

from gridrace.generators.production import generate, generate_many
from gridrace.generators.request import Generated

__all__ = ["Generated", "generate", "generate_many"]
