"""Check answers and stored results. docs/reference/checking.md says what each kind must satisfy."""
