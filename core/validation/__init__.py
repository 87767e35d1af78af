"""The checks of `validate`. help/validate.md states their rules.

Each module has an examiner. It is shown the realizations one at a time, keeps a few figures of
each, and at the end adds its verdicts and plots to the `Findings`.
"""
