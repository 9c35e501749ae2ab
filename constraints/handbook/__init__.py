"""The rules of the machine-design handbooks, one file for each kind."""
