"""The checks of `validate`, which start in `checks.py`. help/validate.md states their rules.

Each check belongs to an examiner. That is shown the realizations one at a time, keeps a few
figures of each, and at the end adds its verdicts and plots to the `Findings`.
"""
