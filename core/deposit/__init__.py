"""What is to be simulated, as plain data: no file is opened here, and no option read."""
