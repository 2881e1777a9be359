"""The front ends: command line, REPL, check, report and the Jupyter kernel."""
