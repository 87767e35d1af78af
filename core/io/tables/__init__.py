"""Tables of any kind, read as named columns of numbers, grades, categories and coordinates."""
