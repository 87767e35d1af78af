"""Gaussian simulation of several variables through independent factors.

`points` simulates the factors cell by cell, and `blocks` block by block, with the covariances of
`regularization`. `decoding` turns factors into grades.
"""
