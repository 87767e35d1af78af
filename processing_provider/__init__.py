"""The Processing provider.

It imports only the standard library, `qgis` and `core.spec`, and keeps to Python 3.9, so
it loads in any QGIS. The computing is done by `core.worker`, in another process.
"""
