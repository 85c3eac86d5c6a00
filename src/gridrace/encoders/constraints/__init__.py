"""A module for each type of constraint, called by the constraint's `name`.

Its `encode(encoding, constraints)` gets all of that type at once, so that a model of many small
constraints costs as few array calls as a model of one large one.
"""
