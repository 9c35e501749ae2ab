"""What the steel codes share: the parts of a connection, and the rules that set a code's clauses against loads."""
