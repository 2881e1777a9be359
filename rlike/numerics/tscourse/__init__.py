"""The textbook algorithms of the tscourse package, after Brockwell and Davis."""
