"""Checked answers and results, put into words and pictures for a person."""
