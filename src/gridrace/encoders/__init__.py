"""A model in Boolean form, for SAT solvers and CP-SAT. docs/encodings.md says why it is right."""
