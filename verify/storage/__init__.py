"""Files on disk: writing and sealing them, reading JSON back, and recording what made them."""
