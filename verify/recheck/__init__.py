"""Check answers and stored results. docs/checking.md says what each kind must satisfy."""
