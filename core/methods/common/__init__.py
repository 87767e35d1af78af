"""The steps of fitting that several methods share."""
