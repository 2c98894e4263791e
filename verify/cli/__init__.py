"""The command line: one thin module for each command.

Every start imports all of these modules, so each imports its heavier parts inside its function.
"""
