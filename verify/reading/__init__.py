"""Read files as people save them. Whatever cannot be read is an `InputError` with the cause."""
