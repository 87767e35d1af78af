"""The steps that several tools share."""
