"""A study: from drill tables to a resource report, with a reason for each choice.

`model` reads the deposit and chooses its composites and cells, with a module for each kind of
choice. `simulation` makes the realizations, `assessment` counts them, `figures` draws them, and
`report` judges them. Each piece of work is one of `steps`, so it is done only once.
"""
