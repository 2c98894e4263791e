"""The command line: a thin module a command. Heavy libraries load only inside the commands."""
