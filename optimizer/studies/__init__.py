"""Design, check, diagnose, compare and sweep. They know no kind of joint."""
