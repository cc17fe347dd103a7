"""The files of the XTAG release."""
