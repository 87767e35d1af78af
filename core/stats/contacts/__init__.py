"""How a grade behaves across the contact of two rocks.

`points` and `cells` gather `evidence` from samples and from grids. `measures` makes profiles
and correlograms of it, and `reading` calls the contact hard or soft.
"""
